#!/usr/bin/python3
"""Lists a profile's sources, and again whenever they change. Needs python3-gi and gir1.2-jsonrpc-1.0.

Usage: sources.py [COMMAND...], where the command starts the bridge (default: tipdesk bridge).
"""
import sys

import gi

gi.require_version("Jsonrpc", "1.0")
from gi.repository import Gio, GLib, Jsonrpc

sources = []


def show(_client, method, params):
    update = params.unpack()
    if method == "ended":
        sys.exit(update["error"]["message"])
    sources[:] = update.get("value", sources)
    for change in update.get("changes", []):
        if change["op"] == "move":
            sources.insert(change["to"], sources.pop(change["from"]))
        else:
            start, old = change["index"], change["op"] != "insert"
            sources[start : start + old] = [change["value"]] if "value" in change else []
    # repr() keeps a server's control characters away from the terminal.
    print(", ".join(repr(row["designation"]) + "*" * row["starred"] for row in sources), flush=True)


pipes = Gio.SubprocessFlags.STDIN_PIPE | Gio.SubprocessFlags.STDOUT_PIPE
bridge = Gio.Subprocess.new(sys.argv[1:] or ["tipdesk", "bridge"], pipes)
client = Jsonrpc.Client.new(Gio.SimpleIOStream.new(bridge.get_stdout_pipe(), bridge.get_stdin_pipe()))
client.connect("notification", show)
_, snapshot = client.call("subscribe", GLib.Variant("a{sv}", {"view": GLib.Variant("s", "sources")}), None)
show(client, "changed", snapshot)

loop = GLib.MainLoop()
bridge.wait_async(None, lambda *_: loop.quit())
loop.run()
