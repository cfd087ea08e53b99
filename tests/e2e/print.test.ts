import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { run } from '../../engine/export/program.ts';
import { printer } from '../../projections/views/devices.ts';
import { cliFor } from '../support/cli.ts';
import { exportDesk, TRANSCRIPT, unpacked } from '../support/export.ts';
import { suiteNeeding } from '../support/needs.ts';
import { PRINTING_NEEDS, startPrinter } from '../support/printer.ts';
import { tempDir } from '../support/temp.ts';

const CHINESE = '这些文件证明，该公司多年来一直隐瞒检测结果。'.repeat(4);
const ARABIC = 'هذه الوثائق تثبت أن الشركة أخفت نتائج الفحص منذ عام 2019 ولم تبلغ أحدا بذلك. '.repeat(3).trim();
const PARAGRAPH = 'The inspectors were repeatedly told that everything had been documented properly. '.repeat(5).trim();
const LINES = [
  CHINESE,
  ARABIC,
  'Thanks 🙏 👩‍👩‍👧 café <b>a</b> & "b"',
  PARAGRAPH,
  'w'.repeat(600),
  ...Array(40).fill('More'),
];

const poppler = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' });

test('a missing program is named with its package', async () => {
  await expect(run(join(tempDir(), 'absent'), [], { from: 'pango1.0-tools' })).rejects.toThrow(
    'Install the package pango1.0-tools',
  );
});

suiteNeeding('printing through CUPS', PRINTING_NEEDS, () => {
  test('S25: Chinese, Arabic, emoji and a long paragraph are exported and printed under a Latin-1 locale', async () => {
    const { addQueue, arrived } = await startPrinter();
    await addQueue('desk');
    const { app } = await exportDesk({ message: LINES.join('\n') });
    await app.close();
    const tipdesk = cliFor(app.profile, { env: { LC_ALL: 'en_US.ISO-8859-1', LANG: 'en_US.ISO-8859-1' } });
    const path = join(tempDir(), 'a.sd-export');
    await tipdesk.ok(['export', 'quiet heron', '--to', path]);
    expect(unpacked(readFileSync(path))[TRANSCRIPT]).toContain(LINES.map((line) => `> ${line}`).join('\n'));
    await tipdesk.ok(['print', 'quiet heron']);

    const [pdf] = await arrived(1);
    if (process.env.TIPDESK_KEEP_PRINT) copyFileSync(pdf, process.env.TIPDESK_KEEP_PRINT);
    expect(basename(pdf)).toMatch(/^1-document\.pdf$/i);
    const text = poppler('pdftotext', '-layout', pdf, '-').replace(/\p{Cf}/gu, '');
    expect(text).toContain('Page 2 of 2');
    expect(text.replace(/[\s>]/g, '')).toContain(CHINESE);
    expect(text.replace(/[\s>]+/g, ' ')).toContain(PARAGRAPH);
    expect(text).toContain('الشركة');
    expect(poppler('pdffonts', pdf)).toMatch(/CJK/);
    // Only the emoji have a colour.
    const pixels = execFileSync('pdftoppm', ['-r', '50', '-l', '1', pdf]).subarray(-3 * 400 * 560);
    expect(pixels.some((red, i) => i % 3 === 0 && red - pixels[i + 2] > 80)).toBe(true);
  });

  test('the printer is found or missed, a PDF prints, and what cannot be printed stops the whole job', async () => {
    const { cups, addQueue, arrived } = await startPrinter();
    const { demo, app, source, print, selection } = await exportDesk();
    const found = (state, words) =>
      expect(app.store.settled(printer)).resolves.toMatchObject({ state, message: expect.stringContaining(words) });
    await found('missing', 'No printer');
    expect(await print({ selection })).toMatchObject({ state: 'failed', status: 'ERROR_PRINTER_NOT_FOUND' });
    await addQueue('desk');
    await found('ready', 'desk');
    await addQueue('hall');
    await found('missing', 'several printers');
    vi.stubEnv('PRINTER', 'hall');
    cups('cupsdisable', 'hall');
    await found('missing', 'paused');
    const chosen = await demo.engine({ settings: { printer: 'desk' } });
    expect(await chosen.store.settled(printer)).toMatchObject({ state: 'ready' });
    vi.stubEnv('PRINTER', 'desk');

    const scan = join(tempDir(), 'scan.pdf');
    execFileSync('pango-view', ['-q', '--text=Invoice', `--output=${scan}`]);
    const pdf = await demo.file(source, 'scan.pdf', readFileSync(scan));
    const song = await demo.file(source, 'song.txt', 'ID3\x03\0\0');
    const blob = await demo.file(source, 'report.docx', 'PK\x03\x04\0\0');
    await app.sync({ files: true });
    const printFiles = (...files) =>
      print({ selection: { ...selection, transcript: false, files: files.map(({ uuid }) => uuid) } });
    expect(await printFiles(pdf, song)).toMatchObject({ status: 'ERROR_UNPRINTABLE_TYPE' });
    expect(await printFiles(blob)).toMatchObject({ status: 'ERROR_MIMETYPE_UNSUPPORTED' });
    expect(await printFiles(pdf)).toMatchObject({ state: 'done' });
    expect(poppler('pdftotext', (await arrived(1))[0], '-')).toContain('Invoice');
    cups('cupsreject', 'desk');
    expect(await printFiles(pdf)).toMatchObject({ state: 'failed', status: 'ERROR_PRINT' });
  });
});
