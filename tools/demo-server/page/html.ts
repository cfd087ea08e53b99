// The source's page. It has no script, and everything that someone typed is escaped.
export interface PageState {
  /** Null until the source has submitted or given a codename. */
  readonly codename: string | null;
  readonly replies: readonly { readonly uuid: string; readonly text: string | null }[];
  readonly exampleCodename: string | null;
  readonly uploadLimit: string;
  readonly sent?: boolean;
  readonly problem?: string;
  /** What was typed, so that a refusal does not lose it. */
  readonly message?: string;
}

const escaped = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const STYLE = `
body { margin: 0; background: #f3f4f6; color: #1c2330; font: 16px/1.5 system-ui, sans-serif }
main { max-width: 40rem; margin: 2rem auto; padding: 0 1rem }
h1 { margin: 0 } h2 { margin: 0 0 .5rem; font-size: 1.15rem }
section { margin: 1rem 0; padding: 1.25rem; background: #fff; border: 1px solid #d5d9e0; border-radius: 8px }
label { display: block; margin: .75rem 0 .25rem; font-weight: 600 }
textarea, input { box-sizing: border-box; width: 100%; font: inherit }
textarea, input[type=text] { padding: .5rem; border: 1px solid #7b8494; border-radius: 4px }
button { display: block; margin-top: 1rem; padding: .45rem 1.1rem; border: 1px solid #1f4e9e; border-radius: 4px;
  background: #1f4e9e; color: #fff; font: inherit; cursor: pointer }
button.quiet { margin-top: .5rem; background: none; color: #1f4e9e }
code { padding: .1rem .35rem; background: #eceff4; border-radius: 4px }
blockquote { margin: 1rem 0 0; padding: .5rem .75rem; border-inline-start: 3px solid #1f4e9e; background: #f3f6fc;
  white-space: pre-wrap; overflow-wrap: anywhere }
[role] { padding: .75rem 1rem; border-radius: 8px; background: #dff3e3 } [role=alert] { background: #fde3e1 }`;

const returning = ({ exampleCodename }: PageState): string => `
<section><h2>Been here before?</h2>
<form method="post" action="/sign-in">
<label for="codename">Your codename</label><input type="text" id="codename" name="codename" required autocomplete="off">
${exampleCodename ? `<p>One of the invented sources has <code>${escaped(exampleCodename)}</code>.</p>` : ''}
<button>Read replies</button></form></section>`;

const reply = ({ uuid, text }: PageState['replies'][number]): string => `
<blockquote dir="auto">${escaped(text ?? 'This reply cannot be decrypted with your key.')}</blockquote>
<form method="post" action="/delete-reply">
<button class="quiet" name="reply" value="${escaped(uuid)}">Delete this reply</button></form>`;

const inbox = (codename: string, { replies }: PageState): string => `
<section><h2>Replies</h2>${replies.map(reply).join('') || 'None yet. <a href="/">Look again</a>'}</section>
<section><h2>Your codename</h2><p>Keep <code>${escaped(codename)}</code> to come back.</p>
<form method="post" action="/sign-out"><button class="quiet">Sign out</button></form></section>`;

export const renderPage = (state: PageState): string => `<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Send a tip · Tipdesk demo</title><style>${STYLE}</style>
<main><h1>Send a tip</h1>
<p>Play the source in Tipdesk's demo. This page protects nobody, so send nothing real.</p>
${state.problem ? `<p role="alert">${escaped(state.problem)}</p>` : ''}
${state.sent ? '<p role="status">Sent. It will be in the inbox after the next sync.</p>' : ''}
<section><h2>${state.codename ? 'Send more' : 'Write as a new source'}</h2>
<form method="post" action="/submit" enctype="multipart/form-data">
<label for="message">Message</label><textarea id="message" name="message" rows="5" dir="auto">
${escaped(state.message ?? '')}</textarea>
<label for="file">File, up to ${state.uploadLimit}</label><input type="file" id="file" name="file">
<button>Send</button></form></section>
${state.codename ? inbox(state.codename, state) : returning(state)}
</main></html>`;
