import { automunge, invertLabels, postmunge } from 'mungetree';

// As TensorFlow.js declares it: a Float64Array is not taken, and the shape is a pair that can be changed.
declare function tensor2d(values: Float32Array | Int32Array | Uint8Array, shape?: [number, number]): void;

const table = { km: [2, 9, 4], late: ['no', 'yes', 'no'] };
const { train, labels, postprocessDict } = automunge(table, 'late', { output: 'matrix' });
tensor2d(train.data, train.shape);
tensor2d(labels.data, labels.shape);

const { test } = postmunge(postprocessDict, table, { output: 'matrix' });
tensor2d(test.data, test.shape);
invertLabels(postprocessDict, { data: new Float32Array(3), dims: [3, 1] });

const precise = automunge(table, { output: 'matrix', floatprecision: 64 }).train;
export const doubles: Float64Array = precise.data;
// @ts-expect-error: these are not 32-bit floats.
tensor2d(precise.data, precise.shape);
