// Every kernel, under the name that trees/ and saved dicts know it by. Those names never change.
export * from './adaptive/index.ts';
export * from './bins/index.ts';
export * from './categoric/index.ts';
export * from './cleaning/index.ts';
export * from './dates/index.ts';
export * from './hashing/index.ts';
export * from './noise/index.ts';
export * from './numeric/index.ts';
export * from './passthrough/index.ts';
export * from './reduce/index.ts';
export * from './sequential/index.ts';
export * from './strings/index.ts';
