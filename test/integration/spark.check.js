import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';

const test = suite('Spark');

test('the PySpark module passes its tests on a local cluster', () => {
  const python = process.env.SPARK_PYTHON ?? 'python3';
  const tests = fileURLToPath(new URL('spark_cluster.py', import.meta.url));
  const { status } = spawnSync(python, [tests], { stdio: 'inherit' });
  assert.is(status, 0, 'See above. SPARK_PYTHON names a Python with the packages of requirements.txt.');
});

test.run();
