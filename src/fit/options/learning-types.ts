// The type of `mlCmnd`, derived from the tables that check it.
import type { Spelled, Spelling } from '../../base/spellings.ts';
import type { Role } from '../../learn/commands.ts';
import type { CustomFunctions, MlSettings } from '../../learn/ml-cmnd.ts';
import type { AutoMlType, VOCABULARIES } from '../../learn/parameters.ts';
import type { PcaCmnd } from '../reduce/pca-settings.ts';

type SectionName<Pattern> = Pattern extends `${infer Head}*${infer Tail}` ? `${Head}${Role}${Tail}` : never;

type KeysOf<Table> = Table extends object ? keyof Table : never;

/** A parameter may hold a value, a list to search or a distribution. Without `parameters`, a section is the user's. */
type Section<Vocabulary> = Vocabulary extends { parameters: object }
  ? { [Name in Spelling<KeysOf<Vocabulary[Exclude<keyof Vocabulary, 'sections'>]>>]?: unknown }
  : object;

type SectionsOf<Type extends AutoMlType> = SectionName<(typeof VOCABULARIES)[Type]['sections'][number]>;

type MlInfillCmnd = {
  [Type in AutoMlType as SectionsOf<Type> | Spelling<Uncapitalize<SectionsOf<Type>>>]?: Section<
    (typeof VOCABULARIES)[Type]
  >;
};

interface Nested {
  mlInfillCmnd: MlInfillCmnd;
  customMl: Spelled<CustomFunctions>;
  pcaCmnd: Spelled<PcaCmnd>;
}

/** The `mlCmnd` option: the learner, its parameters and tuning, and the settings of PCA. */
export interface MlCmnd extends Spelled<Omit<MlSettings, keyof Nested> & Nested> {}
