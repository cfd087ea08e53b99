// A whole frontend: prints the unread sources whenever they change. Run it as: node unread.mjs PROFILE
import { connect } from 'tipdesk';

const client = await connect({ profile: process.argv[2], resident: true });

client.watch('sources', { unread: true }).subscribe({
  // JSON, because a designation comes from the server and must not drive the terminal.
  next: ({ value }) => console.log(`${value.length} unread: ${JSON.stringify(value.map((row) => row.designation))}`),
  error: (error) => console.error(error.message),
});

process.once('SIGINT', () => client.close());
