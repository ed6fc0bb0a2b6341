import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

const root = new URL('../../../', import.meta.url);

test("the manual's bot plays a fair game", () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(new URL('docs/page.md', root), 'utf8'));
  assert.match(
    execFileSync(process.execPath, ['--input-type=module'], { cwd: root, input: example, encoding: 'utf8' }),
    /^(\d:\d+ ){4}fair$/m,
  );
});
