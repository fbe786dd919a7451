export { combinations } from './combinations.ts';
