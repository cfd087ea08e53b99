import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collect } from '../../../engine/transport/transport.ts';

test('an answer is what was sent, whatever was expected', async () => {
  const letters = fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.array(letters, { maxLength: 4 }), fc.nat(12), letters, async (chunks, agreeing, ending) => {
      const sent = chunks.join('');
      const stream = async (_request, sink) => {
        for (const chunk of chunks) sink.write(Buffer.from(chunk));
        return { status: 200, headers: {} };
      };
      const { body } = await collect({ stream }, { expected: Buffer.from(sent.slice(0, agreeing) + ending) });
      expect(body.toString()).toBe(sent);
    }),
  );
});
