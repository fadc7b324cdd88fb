// Checks that the links of the manual lead somewhere, and that a reader can get to every page.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../helpers/process.js';

const read = (file) => readFileSync(`${ROOT}${file}`, 'utf8');

function filesIn(folders, pattern) {
  return folders
    .flatMap((folder) => readdirSync(`${ROOT}${folder}`, { recursive: true }).map((name) => `${folder}/${name}`))
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => pattern.test(file) && !file.includes('/node_modules/'));
}

const PAGES = ['README.md', ...filesIn(['docs', 'fixtures', 'grammar', 'src', 'test'], /\.md$/)];

const withoutCodeBlocks = (page) => read(page).replace(/^ *(`{3,}).*?^ *\1/gms, '');

/** The anchors that GitHub gives to the headings. A repeated heading gets a number. */
function anchorsOf(page) {
  const anchors = [...withoutCodeBlocks(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/\]\([^)]*\)|[^\p{L}\p{Nd} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return anchors.map((anchor, index) => {
    const earlier = anchors.slice(0, index).filter((other) => other === anchor).length;
    return earlier > 0 ? `${anchor}-${earlier}` : anchor;
  });
}

/** The relative links and pictures of a page, in Markdown or HTML. `file` is relative to the repository. */
function linksOf(page) {
  const text = withoutCodeBlocks(page).replace(/`[^`\n]*`/g, '');
  return [...text.matchAll(/(?:\]\(|\b(?:src|href)="|^\[[^\]]+\]: +)([^\s)"]+)/gm)]
    .map(([, link]) => link)
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [name, anchor] = decodeURI(link).split('#');
      return { page, link, anchor, file: name ? path.posix.join(path.posix.dirname(page), name) : page };
    });
}

const LINKS = PAGES.flatMap(linksOf);
const ANCHORS = new Map(PAGES.map((page) => [page, anchorsOf(page)]));

function isBroken({ file, anchor }) {
  return !existsSync(`${ROOT}${file}`) || (anchor !== undefined && !ANCHORS.get(file)?.includes(anchor));
}

test('every link and picture leads to a file, and every anchor to a heading', () => {
  expect(LINKS.length).toBeGreaterThan(100);
  expect(LINKS.filter(isBroken).map(({ page, link }) => `${page}: ${link}`)).toEqual([]);
});

test('links lead from the README to every page and picture of the manual', () => {
  const reached = new Set(['README.md']);
  // A loop over a Set also visits the entries that it adds.
  for (const from of reached) for (const { page, file } of LINKS) if (page === from) reached.add(file);
  expect(filesIn(['docs'], /\.\w+$/).filter((file) => !reached.has(file))).toEqual([]);
});

test('every page that a message or a comment names exists', () => {
  const mentions = filesIn(['src', 'grammar'], /(\.(ts|js|c|h|kmc|kmi|html|md)|Makefile)$/).flatMap((source) =>
    [...read(source).matchAll(/(?<![\w/])(docs\/[\w/.-]*[\w/])(?:#([\w-]+))?/g)].map(([link, file, anchor]) => ({
      source,
      link,
      file,
      anchor,
    })),
  );
  expect(mentions.length).toBeGreaterThan(0);
  expect(mentions.filter(isBroken).map(({ source, link }) => `${source}: ${link}`)).toEqual([]);
});
