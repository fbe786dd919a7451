/** Stands for a delimiter that is any run of spaces and tabs, as in columns that are lined up. */
export const SPACES = 'spaces';

/** What comes before a quote inside a quoted cell. */
export type Escape = '"' | '\\';
