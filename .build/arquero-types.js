// The declarations of arquero and flechette do not compile under `strict`, so a project that met them would need
// `skipLibCheck`. This copies those that dist/ leads to, marks the copies as unchecked, and points dist/ at them.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';

const ENTRIES = {
  arquero: 'arquero/dist/types/table/ColumnTable.js',
  '@uwdata/flechette': '@uwdata/flechette/dist/types/index.js',
};

/** This class has private members, so only the original is the type that users' own arquero takes. It is sound. */
const SHARED = 'arquero/dist/types/table/Table.js';

const COPIES = 'dist/types';
const SPECIFIER = /(?<=from |import\()(['"])([^'"]+)\1/g;

const declarationsOf = (module) => module.replace(/\.[jt]s$/, '.d.ts');
const copied = new Set();

/** Copies a module's declarations, and returns the specifier by which `importer` reaches the copy. */
function copyFor(importer, module) {
  const path = posix.join(COPIES, declarationsOf(module));
  if (!copied.has(path)) {
    copied.add(path);
    const text = readFileSync(join('node_modules', declarationsOf(module)), 'utf8').replace(
      SPECIFIER,
      (found, _, name) => {
        const target = name.startsWith('.') ? posix.join(posix.dirname(module), name) : ENTRIES[name];
        return target ? `'${target === SHARED ? SHARED : copyFor(path, target)}'` : found;
      },
    );
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `// @ts-nocheck\n${text}`);
  }
  return `./${posix.relative(posix.dirname(importer), posix.join(COPIES, module))}`;
}

const TABLE_IMPORT = /(?<=import (?:type )?\{ (?:type )?ColumnTable \} from )'arquero'/;

for (const name of readdirSync('dist/src', { recursive: true }).filter((each) => each.endsWith('.d.ts'))) {
  const path = posix.join('dist/src', name.replaceAll('\\', '/'));
  const text = readFileSync(path, 'utf8');
  if (TABLE_IMPORT.test(text)) writeFileSync(path, text.replace(TABLE_IMPORT, `'${copyFor(path, ENTRIES.arquero)}'`));
}
for (const name of Object.keys(ENTRIES)) copyFileSync(`node_modules/${name}/LICENSE`, `${COPIES}/${name}/LICENSE`);
