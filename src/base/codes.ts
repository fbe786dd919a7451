// Every error and warning code. The types of the codes come from these tables, so a code that has no entry here does
// not compile. Add it, and run `npm run docs`. Only types are imported from this file, so no bundle holds its text.

type Catalogue = Record<string, readonly [meaning: string, remedy: string]>;

const REFIT = 'If that is common, fit again.';

export const ERRORS = {
  INVALID_DATA: ['The values do not allow what was asked.', 'Correct the cells, or set the option that is named.'],
  INVALID_DICT: ['The dict is damaged, edited or from a newer release.', 'Restore it, fit again or upgrade.'],
  INVALID_FILE: ['The file is damaged, unsupported or in another format.', 'Export it again, or set `format`.'],
  INVALID_OPTION: ['An option has a bad value, or conflicts with another.', 'See [the options](options.md).'],
  INVALID_PARAMETER: ['A parameter has a bad value.', 'See [the parameters](categories.md#parameters).'],
  INVALID_TABLE: [
    'What was passed is not a table or a row, or is empty or ragged.',
    'Pass a form that the message lists.',
  ],
  INVALID_TREE: ['A family tree cannot be grown, as when it has a cycle.', 'Correct `transformdict`.'],
  IO_FAILED: ['A file could not be read or written.', 'Check the path, its permissions and the free space.'],
  LIMIT_EXCEEDED: ['The work is past one of [the limits](limits.md).', 'Reduce it as the message says.'],
  MISSING_CODE: ['The dict needs a function of yours.', 'Pass the `processdict` or `mlCmnd` of the fit again.'],
  MISSING_COLUMN: ['The new rows lack a column that the dict needs.', 'Add or rename it.'],
  NOT_EXPORTABLE: ['A part of the dict has no form in ONNX or SQL.', 'Take the way round that the message gives.'],
  NOT_INVERTIBLE: ['Nothing can be recovered from these columns.', 'Pass other outputs, or fit another category.'],
  STRICT_WARNING: ['A warning arose under `strict`.', 'Look up the code in the message.'],
  TRANSFORM_FAILED: ['A transform or a function of yours threw, or gave a bad result.', "See the error's `cause`."],
  UNKNOWN_CATEGORY: ['No category has this code.', 'Correct it, or define it in `processdict`.'],
  UNKNOWN_COLUMN: ['An option names a column that the table lacks.', 'Correct the name.'],
  UNKNOWN_OPTION: ['No option has this name.', 'Correct or remove it.'],
  UNKNOWN_PARAMETER: ['The category has no such parameter.', 'Give it to the step that takes it.'],
  WRONG_KEY: ['The key is absent, or is not that of the dict.', 'Pass the `encryptKey` that the fit returned.'],
} as const satisfies Catalogue;

const FILES = {
  BLANK_ROW: ['Empty rows were skipped.', 'Set `keepBlankRows` to keep them.'],
  GUESSED_DELIMITER: ['Spaces were taken to part two columns.', 'Set `delimiter`.'],
  GUESSED_ENCODING: ['The file is not UTF-8, and was read as windows-1252.', 'Set `encoding`.'],
  GUESSED_HEADER: ['A first row that may be data was taken as the header.', 'Set `headerRow`.'],
  HEADER_AGAIN: ['Repeats of the header were skipped.', 'Check that files were joined on purpose.'],
  INFINITE_DATE: ['Infinite or impossible dates were read as gaps.', 'Replace any that mean something.'],
  NO_HEADER: ['The first row was read as data.', 'Set `headerRow`.'],
  OTHER_SHEETS: ['Only the first sheet was read.', 'Set `sheet`.'],
  REPEATED_HEADER: ['Columns of one name were numbered.', 'Rename them.'],
  SAVED_INDEX: ['A saved index was made an ID. `strict` lets this pass.', 'Assign it a category to encode it.'],
  SKIPPED_TITLE: ['Lines above the header were skipped.', 'Set `headerRow`.'],
  TOTALS_ROW: ['A last row that may hold totals was read as data.', 'Set `maxRows`.'],
  UNCALCULATED_FORMULA: ['Formulas with no saved result were read as gaps.', 'Save the file in a spreadsheet.'],
  UNNAMED_COLUMN: ['Columns with no header were named by position.', 'Name them, or set `headerRow`.'],
  UNSAMPLED_LEVEL: ['A column has more levels than a sample can hold.', 'Raise `--sample-rows`, or assign a hash.'],
} as const satisfies Catalogue;

const VALUES = {
  AMBIGUOUS_CENTURY: ['Years have two digits.', 'Set `firstYear`.'],
  AMBIGUOUS_DATE: ['Dates can be read in two ways.', 'Set `dayFirst`, or write them as ISO dates.'],
  AMBIGUOUS_LEVEL: ['Levels that differ only in case were kept apart.', 'Set `mergeSpellings`.'],
  AMBIGUOUS_NUMBER: ['Either mark may be the decimal one.', 'Set `decimalMark`.'],
  BARE_PERCENT: ['A plain number among percents may be on the other scale.', 'Write it with its `%`.'],
  BOUND_CELL: ['Bounds such as `<5` were read as their numbers.', 'Replace any that would mislead.'],
  HASHED_PATTERN: ['Cells that share a pattern of digits were hashed.', 'Ignore the column, or assign `nmrc`.'],
  MERGED_NUMBERS: ['Spellings such as `3.1` and `3.10` became one number.', 'Assign `1010` if they are names.'],
  OTHER_CONVENTION: ['Cells are not written as in training.', 'Check the reading that the message shows.'],
  OTHER_UNIT: ['Bare numbers met durations of quite another size.', 'Save them as durations, or as seconds.'],
  OTHER_ZONE: ["Days arrived as midnights in the machine's zone.", 'Pass them as text.'],
  REFUSED_CELL: ['Values that the category cannot take became gaps.', 'Assign one that takes them.'],
  RESPELLED_LEVEL: ['Another spelling was read as a known level.', 'Set `mergeSpellings`.'],
  SUSPECT_VALUE: ['A value such as -999 may stand for a gap.', 'If so, list it in `assignnan`.'],
  UNPARSEABLE_CELL: ['Cells could not be read.', 'Correct them, or list them in `assignnan`.'],
  WORDS_AMONG_NUMBERS: ['Many words among numbers became gaps.', 'Assign `1010`, or list them in `assignnan`.'],
} as const satisfies Catalogue;

const FITTING = {
  CONSTANT_INFILL: ['Gaps get a constant, as no model could fill them.', 'Choose a method in `assigninfill`.'],
  DROPPED_COLUMN: ['A column was left out.', 'Assign it a category or a converter to keep it.'],
  DROPPED_ROW: ['Rows were left out.', 'Check the count and the reason.'],
  EMPTY_COMPONENT: ['Some principal components are always 0.', 'Lower `pcaNComponents`.'],
  ENCRYPTED_WARNINGS: ["The fit's warnings are encrypted with the dict.", 'Fit without `encryptKey` to see them.'],
  IN_FOLD_ENCODING: ['Sampled rows have target encodings that saw their labels.', 'Raise `--sample-rows`.'],
  LEVELS_MERGED: ['A two-level encoding made gaps of further levels.', 'Assign `1010`.'],
  MISSING_SPLIT_KEY: ['Some rows lack their group or time.', 'Fill `groupColumn` or `timeColumn`.'],
  NO_THREADS: [
    'Worker threads could not start. This is a process warning.',
    'Set `threads: 1`, or do not bundle the package.',
  ],
  OVERLAPS_DROPPED: ['Only the commonest overlaps were kept.', 'Set `maxOverlaps` or `minsplit`.'],
  UNEVEN_INJECTION: ['Repeated rows may skew the share of injected gaps.', 'Check that share.'],
  UNMAPPED_LEVEL: ['Your mapping lacks some levels.', 'Add them.'],
  UNPARSED_CELLS: ['Text was joined as 0 where bits were expected.', 'Set `upstreaminteger: false`.'],
} as const satisfies Catalogue;

const IDLE_SETTINGS = {
  IGNORED_PARAMETER: ['A parameter has no meaning here.', 'Remove it.'],
  LEARNER_SUBSTITUTED: ['One of our learners stands in for the one named.', 'Name [ours](learners.md).'],
  PARAMETER_WITHOUT_EFFECT: ['A parameter cannot act as it was given.', 'Follow the message, or remove it.'],
  SUBSTITUTED_GENERATOR: ['Alea stands in for the generator named.', 'Remove the name from `samplingDict`.'],
  UNUSED_CATEGORY: ['`assigncat` names an ID column.', 'Remove it from one of the two.'],
  UNUSED_INFILL: ['The infill method does not suit the category.', 'Change either.'],
  UNUSED_OPTION: ['An option has no effect in this call.', 'Remove it, or set the one that it needs.'],
  UNUSED_PARAMETER: ['No fitted step takes these parameters.', "Give them to the category in the column's suffix."],
} as const satisfies Catalogue;

const MODELS = {
  AMBIGUOUS_TASK: ['The label may be classes or amounts.', 'Set `task`.'],
  CONSTANT_MODEL: ['The model predicts a constant.', 'Give it more rows, in which the label varies.'],
  FEW_FOLDS: ['The groups or times allow few folds, so scores are rough.', 'Add groups or periods.'],
  FEW_ROWS: ['The model has too few rows to be trusted.', 'Add rows.'],
  LIKELY_LEAK: ['One column nearly gives the label.', 'If it is unknown when you predict, list it in `ignore`.'],
  MODEL_CAPPED: ['A model used only some rows, features or classes.', 'Choose them yourself, if it matters which.'],
  NARROW_INTERVAL: ['Too few held-out errors are kept for this interval.', 'Lower `interval`, or add rows.'],
  RARE_CLASS: ['Some classes have fewer rows than there are folds.', 'Merge them, or lower `folds`.'],
  TUNING_TIMED_OUT: ['The clock ended a search, which may not repeat.', 'Allow more time or fewer trials.'],
} as const satisfies Catalogue;

const NEW_ROWS = {
  DRIFT: ['A column differs from its training rows.', 'Check its source, or fit again.'],
  EMPTY_ROW: ['A row has none of the features.', 'Check its keys, and that it is not wrapped.'],
  LONG_GAP: ['A stream stopped waiting for the value after a run of gaps.', 'Use `postmunge` on the whole table.'],
  MISSING_LABEL: ['Rows without a label were kept, with a stand-in.', 'Leave them out of any score.'],
  MISSPELT_KEY: ['A key is close to the name of an absent column.', 'Correct it.'],
  OUT_OF_RANGE: ['The bits of Q notation cannot hold a number.', 'Set `integerBits` or `signBit`.'],
  PREDICTED_LABEL: ['Some returned labels are predictions.', 'Leave them out of any score.'],
  UNPARSED_ENTRY: ['A new entry was not parsed.', 'Set `testSameAsTrain: false`.'],
  UNSEEN_BIN: ['A number lies in a bin that training left empty.', REFIT],
  UNSEEN_COMBINATION: ['Training lacked a combination of levels or overlaps.', REFIT],
  UNSEEN_ITEM: ['An item of a list has no column.', REFIT],
  UNSEEN_LEVEL: ['Training lacked a level.', REFIT],
  UNSHUFFLED_ROWS: ["A stream kept its order under `privacyEncode: 'private'`.", 'Shuffle the rows yourself.'],
  WORDS_CUT: ['Words past the width of a `hash` were left out.', 'Fit on longer entries, or assign `ngrm`.'],
} as const satisfies Catalogue;

const INVERSION = {
  AMBIGUOUS_PREDICTIONS: ['A flat array may hold one score or two for each row.', 'Pass rows, or `{ data, shape }`.'],
  APPROXIMATE_INVERSE: [
    'A column was estimated from principal components.',
    'Set `mlCmnd.pcaRetain` to recover it exactly.',
  ],
  LIKELY_SCORES: ['Fractions were rounded to class codes.', 'If they are scores, set `from`.'],
  NOT_INVERTED: ['A column has no inverse from the outputs given.', 'Pass them all, or fit another category.'],
  UNRECOVERED_CELL: ['Encoded values that stand for no trained value became null.', 'Check where they came from.'],
} as const satisfies Catalogue;

const PROFILES = {
  INEXACT_CELL: ['A bound, or a number with new marks, was read as the likeliest number.', 'Check the reading.'],
  MISSING_VALUE: ['A converter left gaps as NaN.', 'Give it a default.'],
  NOT_ENCODED: ['The encoder left a column as it is.', 'Give it values, or a `categoryMapping`.'],
  UNCONVERTED_CELL: ['No converter of a `Try` took a cell.', 'End the `Try` with a `Const`.'],
} as const satisfies Catalogue;

const EXPORTS = {
  CHANGED_NAME: ['An output cannot keep its name in the target.', 'Read it by its new name, or by position.'],
  CHANGED_TYPE: ['An output has another type than in the library.', 'Convert it where it is read.'],
  INEXACT_BOUNDARY: ['A value exactly on a boundary may fall on its other side.', 'Keep `floatprecision` 32.'],
  LOOKED_UP: ["A column's levels are looked up, and new ones become gaps.", 'Watch the output `unknown`.'],
  NOISE_LEFT_OUT: ['Gaps are filled without imputation noise.', 'Fit without it, as the message says.'],
  NOT_PRIVATE: ['The export shows what the dict hides.', 'Guard the file.'],
} as const satisfies Catalogue;

/** By their headings in docs/messages.md. */
export const WARNINGS = {
  'Reading files': FILES,
  'Reading values': VALUES,
  Fitting: FITTING,
  'Settings without effect': IDLE_SETTINGS,
  Models: MODELS,
  'New rows': NEW_ROWS,
  Inversion: INVERSION,
  'Profiles and the encoder': PROFILES,
  Exports: EXPORTS,
};

type CodesOf<Table> = Table extends Catalogue ? keyof Table : never;

/** Stable across releases: programs may branch on these. */
export type ErrorCode = keyof typeof ERRORS;

/** The codes of this release's warnings. A later release may add to them. */
export type WarningCode = CodesOf<(typeof WARNINGS)[keyof typeof WARNINGS]>;
