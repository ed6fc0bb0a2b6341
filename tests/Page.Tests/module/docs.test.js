import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

// Within its own folder, a package can be imported by its name.
const root = new URL('../../../clients/js/', import.meta.url);

test("the manual's bot plays a fair game", () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(new URL('README.md', root), 'utf8'));
  const env = { ...process.env, FAIRDICE_URL: process.env.SERVER_URL };
  assert.match(
    execFileSync(process.execPath, ['--input-type=module'], { cwd: root, env, input: example, encoding: 'utf8' }),
    /^\[.*\] \+ 4 = \d+\n(\d:\d+ ){4}fair$/m,
  );
});
