import assert from 'node:assert/strict';
import test from 'node:test';
import * as current from '../../../clients/js/index.js';
import * as released from '../../../src/Host/Web/Page/fairdice/index.js';

test('the released import path gives the whole module', () => {
  assert.deepEqual({ ...released }, { ...current });
});
