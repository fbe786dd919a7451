import type { Command } from 'commander';
import { explain } from '../../tools/explain/explain.ts';
import { printable } from '../../tools/explain/printable.ts';
import { type KeyFlags, keyOption, readModel } from '../model-file.ts';
import { print } from '../output.ts';
import { pluginOption } from '../plugin.ts';
import { encodedSchema } from '../schema.ts';

async function explainFile(model: string, flags: KeyFlags & { schema?: boolean }): Promise<void> {
  const dict = await readModel(model, flags);
  if (!flags.schema) return print(explain(dict));
  const roleOf = (name: string): string => {
    if (dict.finalColumnsTrain.includes(name)) return 'feature';
    return dict.finalColumnsLabels.includes(name) ? 'label' : 'id';
  };
  const columns = [...encodedSchema(dict)].map(([name, type]) => JSON.stringify({ name, type, role: roleOf(name) }));
  return print(`[\n${columns.map((line) => printable(line)).join(',\n')}\n]\n`);
}

export function addExplain(program: Command): void {
  program
    .command('explain')
    .description('show each source column, why it got its category, and the tree of its outputs')
    .argument('<model>', 'the file that fit saved')
    .option('--schema', 'list, as JSON, the name, type and role of each column that apply writes')
    .addOption(keyOption())
    .addOption(pluginOption())
    .action(explainFile);
}
