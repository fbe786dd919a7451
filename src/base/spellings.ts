// The spellings of a key that the compiler accepts. At run time, `matchKey` accepts any case and any underscores.

/** Python's keys whose capitals or underscores follow no rule. Each belongs to the name that it folds to. */
type IrregularKey =
  | 'autoML_type'
  | 'Binary'
  | 'bool_ordl_PCAexcl'
  | 'bool_PCA_excl'
  | 'copy_X'
  | `customML_${'Classifier' | 'Regressor'}${'' | '_train' | '_predict'}`
  | 'LSfit'
  | 'ML_cmnd'
  | `MLinfill${'' | '_cmnd' | 'type'}`
  | 'NArowtype'
  | 'NArw_marker'
  | `PCA_${'cmnd' | 'retain' | 'type'}`
  | 'PCAexcl'
  | 'PCAn_components'
  | 'randomCV_n_iter'
  | `${'test' | 'train'}ID_column`
  | 'TrainLabelFreqLevel';

type Folded<Key extends string> = Key extends `${infer Head}_${infer Tail}` ? Folded<`${Head}${Tail}`> : Lowercase<Key>;

type IrregularByName = { [Key in IrregularKey as Folded<Key>]: Key };

type SnakeCase<Name extends string, Done extends string = ''> = Name extends `${infer Letter}${infer Rest}`
  ? SnakeCase<Rest, Letter extends Lowercase<Letter> ? `${Done}${Letter}` : `${Done}_${Lowercase<Letter>}`>
  : Done;

type WithCapitals<Name extends string, Word extends string = 'Ml' | 'Id' | 'Cv' | 'Pca'> = Word extends unknown
  ? Name extends `${infer Head}${Word}${infer Tail}`
    ? `${Head}${Uppercase<Word>}${Tail}`
    : never
  : never;

export type Spelling<Name> = Name extends string
  ?
      | Name
      | SnakeCase<Name>
      | Lowercase<Name>
      | WithCapitals<Name>
      | IrregularByName[Lowercase<Name> & keyof IrregularByName]
  : never;

/** Options that may each be left out, and be spelled in camelCase or as in Python. */
export type Spelled<Options> = { [Name in keyof Options as Spelling<Name>]?: Options[Name] };
