export default ({ defineSourceState, defineView }) => {
  const words = defineSourceState({
    name: 'words',
    initial: () => new Map(),
    on: {
      TextDecrypted: (counts, { item, text }) => counts.set(item, text.split(/\s+/).filter(Boolean).length),
      ItemErased: (counts, { item }) => counts.delete(item),
    },
  });
  return defineView({
    name: 'words-written',
    about: 'How many words have been downloaded',
    states: [words],
    select: (read) =>
      [...read.sourceIds()].flatMap((id) => [...read.source(words, id).values()]).reduce((a, b) => a + b, 0),
  });
};
