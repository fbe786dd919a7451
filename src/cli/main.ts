#!/usr/bin/env node
import { run } from './program.ts';

// A closed pipe is no failure, and other failures are reported where the write is awaited.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

process.exitCode = await run(process.argv.slice(2));
