// The depfile with make, Ninja and CMake, and the generated C with gcc and g++.

import { mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { edipc } from '../../helpers/in-process.js';
import { start } from '../../helpers/process.js';
import { folderWith } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';

const HEAD = 'eDIPTFT43-A "Test"\n';
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><rect width="2" height="2"/></svg>';

// The tools only copy what edipc wrote beforehand, which spares starting edipc for each of their builds.
const COPY = 'sh ../copy.sh';
const CMAKE = `cmake_minimum_required(VERSION 3.21)\nproject(ui NONE)
add_custom_command(OUTPUT ui.df COMMAND ${COPY} DEPFILE ui.d)\nadd_custom_target(ui ALL DEPENDS ui.df)\n`;
const TOOLS = [
  { name: 'make', needs: ['make'], build: 'make' },
  { name: 'Ninja', needs: ['ninja'], build: 'ninja' },
  { name: 'CMake with make', needs: ['cmake', 'make'], setUp: 'cmake ..', build: 'cmake --build .' },
  { name: 'CMake with Ninja', needs: ['cmake', 'ninja'], setUp: 'cmake -G Ninja ..', build: 'cmake --build .' },
];

describe.each(TOOLS)('$name', ({ needs, setUp = 'true', build }) => {
  test.runIf(needs.every((tool) => hasTool(tool)))('builds again only after a change or a new frame', async () => {
    const includes = ['a=b.kmi', 'a[1].kmi', '50%.kmi', 'a b.kmi'];
    const root = folderWith({
      'ui/main.kmc': `${HEAD}Animation: 1 <fan/f_?.svg>\n${includes.map((name) => `Include <${name}>\n`).join('')}`,
      ...Object.fromEntries(includes.map((name) => [`ui/${name}`, ''])),
      'ui/fan/f_0.svg': SVG,
      'ui/fan/f_1.svg': SVG,
      'copy.sh': 'cp saved.d ui.d; touch ui.df; echo >> runs',
      'CMakeLists.txt': CMAKE,
    });
    const cwd = path.join(root, 'out');
    mkdirSync(cwd);
    writeFileSync(path.join(cwd, 'Makefile'), `ui.df:\n\t${COPY}\n-include ui.d\n`);
    writeFileSync(path.join(cwd, 'build.ninja'), `rule r\n command = ${COPY}\n depfile = ui.d\nbuild ui.df: r\n`);
    await edipc(['build', '../ui/main.kmc', '-o', 'ui.df', '--depfile', 'saved.d'], { cwd });
    const runsAfter = async (line) => {
      expect(await start('sh', ['-c', line], { cwd }).done).toMatchObject({ status: 0 });
      return readFileSync(path.join(cwd, 'runs')).length;
    };
    expect(await runsAfter(`rm ui.df && ${setUp} && ${build} && ${build}`)).toBe(1);
    expect(await runsAfter(`cp ../ui/fan/f_1.svg ../ui/fan/f_2.svg && ${build} && ${build}`)).toBe(2);
    for (const [index, name] of includes.entries()) {
      utimesSync(path.join(root, 'ui', name), new Date(), new Date());
      expect(await runsAfter(build), name).toBe(3 + index);
    }
  });
});

describe.runIf(hasTool('gcc') && hasTool('g++'))('generated C', () => {
  const GCC = 'gcc -Wall -Wundef -Werror';
  const GPP = 'g++ -Wall -Wundef -Werror';

  async function compile(source, image, firmware, line) {
    const cwd = folderWith({ 'main.kmc': HEAD + source, 'host.c': firmware });
    await edipc(['build', 'main.kmc', '--format', 'c', '-o', image, '--header', 'ui.h'], { cwd });
    expect(await start('sh', ['-c', `${line} && ./a.out`], { cwd }).done).toMatchObject({ status: 0, stderr: '' });
  }
  const main = (condition) => `int main(void) { return !(${condition}); }\n`;
  const USES_IMAGE = main("ui[0] && ui_length > 9 && ui_title[0] == 'T'");

  test('an image compiled as C++ links with C++ and with C', () =>
    compile(
      '',
      'ui.cpp',
      `#include "ui.h"\n${USES_IMAGE}`,
      `${GPP} -c ui.cpp && ${GCC} host.c ui.o && ${GPP} host.c ui.o`,
    ));

  test('C++ can include the image before the header, and also link it', () =>
    compile('', 'ui.cpp', `#include "ui.cpp"\n#include "ui.h"\n${USES_IMAGE}`, `${GPP} host.c ui.cpp`));

  test('firmware can declare the image itself, and then has every constant under its own name', () => {
    const firmware = `#include "ui.h"\nextern unsigned char ui[];\n${main('ui[0] && ui_length == 4')}`;
    return compile('ui_length = 4', 'ui.c', firmware, `${GCC} -DEDIPC_NO_IMAGE_DECLARATIONS host.c ui.c`);
  });

  test("C++'s keywords and the image's names are left alone", () => {
    const condition = 'and__ == 1 and and_ == 5 and not_ == 2 and try_ == 3 and ui_length_ == 4 and ui_length > 9';
    const source = 'and = 1\nnot = 2\ntry = 3\nui_length = 4\nand_ = 5';
    return compile(source, 'ui.c', `#include "ui.h"\n${main(condition)}`, `${GPP} host.c ui.c`);
  });

  test('in C, a constant named like a keyword of C++ keeps its name', () =>
    compile('and = 1\ntry = 3', 'ui.c', `#include "ui.h"\n${main('and == 1 && try == 3')}`, `${GCC} host.c`));
});
