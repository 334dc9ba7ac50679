import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runTrigpoint } from './support/programs';

const ROOT = resolve(import.meta.dirname, '..');
const inFolder = (folder, pattern) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => join(ROOT, folder, name));
const README = join(ROOT, 'README.md');
const PAGES = inFolder('docs', /\.md$/);

const read = (path) => readFileSync(path, 'utf8');
const captured = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** As GitHub makes them. */
const anchorsOf = (page) =>
  captured(read(page), /^#+ (.+)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) =>
  captured(read(page), /\]\((?!https?:)([^)]+)\)/g).map((link) => {
    const [file, anchor] = link.split('#');
    return { link, anchor, target: file ? resolve(dirname(page), file) : page };
  });

describe('the manual', () => {
  it('links only to pages and headings that exist', () => {
    const broken = [README, ...PAGES].flatMap((page) =>
      linksOf(page)
        .filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)))
        .map(({ link }) => `${relative(ROOT, page)}: ${link}`),
    );
    expect(broken).toEqual([]);
  });

  it('has every page in the README', () => {
    const linked = linksOf(README).map(({ target }) => target);
    expect(PAGES.filter((page) => !linked.includes(page))).toEqual([]);
  });

  it('names only files that exist, and is named rightly by the source', () => {
    const named = [
      ...[README, ...PAGES].flatMap((page) => captured(read(page), /`((?:src|test|bench)\/[\w./-]+)`/g)),
      ...inFolder('src', /\.ts$/).flatMap((file) => captured(read(file), /\b(docs\/[\w-]+\.md)/g)),
    ];
    expect(named.length).toBeGreaterThan(10);
    expect(named.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  });

  it('names only buttons that the screens have', () => {
    const screens = inFolder('src/renderer', /\.svelte$/)
      .map(read)
      .join('')
      .replace(/\s+/g, ' ');
    const labels = ['field', 'office'].flatMap((name) =>
      captured(read(join(ROOT, `docs/${name}.md`)), /\*\*(.+?)\*\*/g),
    );
    expect(labels.length).toBeGreaterThan(20);
    expect(labels.filter((label) => !screens.includes(label))).toEqual([]);
  });

  it('has the commands and the flags that --help has, and no others', async () => {
    const page = read(join(ROOT, 'docs/command-line.md'));
    const helpOf = async (...command) => (await runTrigpoint([...command, '--help'])).stdout;
    const distinct = (text, pattern) => [...new Set(captured(text, pattern))].sort();
    const commands = distinct(await helpOf(), /^ {2}([a-z-]+) \[options\]/gm);
    expect(distinct(page, /^ {4}trigpoint ([a-z-]+)/gm)).toEqual(commands);
    let helps = '';
    for (const command of commands) helps += await helpOf(command);
    const flag = /(--[a-z][a-z\d-]+)/g;
    expect(distinct(page, flag)).toEqual(distinct(helps, flag));
  });
});
