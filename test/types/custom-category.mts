import { automunge, compile, defineCategory, postmunge } from 'mungetree';

const scaled = defineCategory({
  narowtype: 'numeric',
  defaultparams: { multiplier: 1 },
  customTrain: (values, { multiplier }) => ({ most: Math.max(...values) / multiplier }),
  customTest: (values, { most }) => values.map((value) => value / most),
  customInversion: (outputs, { most }) => outputs.map((value) => value * most),
});

const ratio = defineCategory({
  input: 'set',
  narowtype: 'numeric',
  customTest: ([debt, pay]) => debt.map((value, row) => value / pay[row]),
});

const processdict = { scaled, ratio, borrowed: { functionpointer: 'mnmx' } };
const { postprocessDict } = automunge(
  { debt: [1], pay: [2] },
  { processdict, assigncat: { ratio: [['debt', 'pay']] } },
);
postmunge(postprocessDict, [{ debt: 1, pay: 2 }], { processdict });
compile(postprocessDict, { processdict });

// @ts-expect-error: the state has no such member.
defineCategory({ customTrain: () => ({ most: 1 }), customTest: (values, { least }) => values.map(() => least) });
// @ts-expect-error: under naninfill a value may be null.
defineCategory({ narowtype: 'numeric', defaultinfill: 'naninfill', customTest: (values) => values.map((x) => x + 1) });
