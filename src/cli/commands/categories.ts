import type { Command } from 'commander';
import { MungeError, show, suggestion } from '../../base/errors.ts';
import { matchKey } from '../../base/settings.ts';
import type { Category } from '../../contract/category.ts';
import { BUILT_IN } from '../../fit/registry/built-in.generated.ts';
import { noteOf } from '../../fit/registry/parameter-notes.ts';
import { KERNELS } from '../../serve/load/kernels.ts';
import { print } from '../output.ts';

function listing(): string[] {
  const groups = new Map<string, string[]>();
  for (const [code, { group, about }] of BUILT_IN) {
    groups.set(group, [...(groups.get(group) ?? []), `  ${code.padEnd(5)} ${about}`]);
  }
  const hint = `${BUILT_IN.size} categories. For one's tree and parameters: mungetree categories CODE`;
  return [...[...groups].flatMap(([group, lines]) => [group, ...lines, '']), hint];
}

function parameterLines({ kernel = '', params }: Category): string[] {
  const settings = Object.entries(KERNELS.get(kernel)?.params ?? {});
  const lines = settings.flatMap(([name, { fallback, type }]) => {
    const preset = matchKey(name, Object.keys(params));
    return [
      `  ${name} = ${show(preset ? params[preset] : fallback)}  (${type.expects})`,
      `      ${noteOf(kernel, name)}`,
    ];
  });
  return lines.length > 0 ? ['', 'Parameters', ...lines] : [];
}

function details(code: string): string[] {
  const category = BUILT_IN.get(code);
  if (!category) {
    throw new MungeError('UNKNOWN_CATEGORY', `There is no category ${show(code)}.${suggestion(code, BUILT_IN.keys())}`);
  }
  const { group, about, gaps, yields, fill, tree } = category;
  const family = Object.entries(tree).filter(([, codes]) => codes.length > 0);
  return [
    `${code} (${group}): ${about}`,
    '',
    `  NArowtype      ${gaps}`,
    `  MLinfilltype   ${yields}`,
    `  defaultinfill  ${fill}`,
    '',
    'Family tree',
    ...family.map(([primitive, codes]) => `  ${primitive.padEnd(14)} ${codes.join(', ')}`),
    ...parameterLines(category),
  ];
}

export function addCategories(program: Command): void {
  program
    .command('categories')
    .description("list the transform categories, or show one's tree and parameters")
    .argument('[code]', 'a category, such as nmbr')
    .action((code?: string) => print(`${(code === undefined ? listing() : details(code)).join('\n')}\n`));
}
