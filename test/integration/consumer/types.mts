// Checked strictly in a project that has installed mungetree. Each expected error shows that a type is not `any`.
import { type AutomungeOptions, automunge, type CategoryCode, type ParamsOf, postmunge } from 'mungetree';
import { autoClean } from 'mungetree/clean';
import { CategoricalEncoder } from 'mungetree/encoder';
import { readTable } from 'mungetree/io';
import { ConversionProfile } from 'mungetree/profile';
import { report } from 'mungetree/report';
import { compile } from 'mungetree/runtime';

const table = await readTable('penguins.json');
const { train, postprocessDict } = automunge(table, {
  assigncat: { mnmx: ['Body Mass (g)'] },
  assignparam: { nmbr: { 'Beak Depth (mm)': { absZero: false } } },
  output: 'matrix',
});

export const width: number = train.shape[1];
export const rowCount: number = postmunge(postprocessDict, table).test.numRows();
export const row: Float32Array | Float64Array = compile(postprocessDict).encode({});
export const page: string = report(postprocessDict);
export const others = [autoClean(table).output, new CategoricalEncoder(), new ConversionProfile()];

export const codes: CategoryCode[] = ['nmbr', '1010', 'or19', 'DPnb'];
export const absZero: boolean | undefined = ({} as ParamsOf<'nmbr'>).absZero;

// @ts-expect-error: there is no such category.
export const misspelt: CategoryCode = 'nmrb';
// @ts-expect-error: absZero is true or false.
export const mistyped: AutomungeOptions = { assignparam: { nmbr: { age: { absZero: 'yes' } } } };
// @ts-expect-error: a matrix is not an arquero table.
train.numRows();
