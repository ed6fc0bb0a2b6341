// All of the client's cryptography. No other module touches WebCrypto.
// Browsers withhold that from a page that another machine serves over plain HTTP, and older ones lack its Ed25519.
// There the fallback gives the same answers, more slowly.
import * as ed25519 from './fallback/ed25519.js';
import * as sha2 from './fallback/sha2.js';

const HMAC = { name: 'HMAC', hash: 'SHA-256' };

// WebCrypto takes a private Ed25519 key only inside this wrapper (RFC 8410).
const PKCS8_ED25519 = [0x30, 0x2e, 2, 1, 0, 0x30, 5, 6, 3, 0x2b, 0x65, 0x70, 4, 0x22, 4, 0x20];

const PKCS8_X25519 = PKCS8_ED25519.with(11, 0x6e);

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

/** Always true, since there is a fallback. */
export const canCheck = () => true;

const hasWebCrypto = () => crypto.subtle !== undefined;

/** @param {number} count */
export const randomBytes = (count) => crypto.getRandomValues(new Uint8Array(count));

/** @param {Bytes} message */
export async function hashSha256(message) {
  if (!hasWebCrypto()) return sha2.sha256(message);
  return new Uint8Array(await crypto.subtle.digest('SHA-256', message));
}

/**
 * HMAC-SHA256 under one key, for any number of messages.
 * @param {Bytes} key
 * @returns {Promise<(message: Bytes) => Promise<Bytes>>}
 */
export async function hmacWith(key) {
  if (!hasWebCrypto()) return async (message) => sha2.hmacSha256(key, message);
  const imported = await crypto.subtle.importKey('raw', key, HMAC, false, ['sign']);
  return async (message) => new Uint8Array(await crypto.subtle.sign(HMAC, imported, message));
}

/** HKDF-SHA256 with an empty salt. @param {Bytes} root @param {Bytes} info @param {number} length In bytes. */
export async function hkdf(root, info, length) {
  if (!hasWebCrypto()) return sha2.hkdfSha256(root, info, length);
  const key = await crypto.subtle.importKey('raw', root, 'HKDF', false, ['deriveBits']);
  const parameters = { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info };
  return new Uint8Array(await crypto.subtle.deriveBits(parameters, key, length * 8));
}

/**
 * Checks an Ed25519 signature.
 * @param {Bytes} publicKey @param {Bytes} signature @param {Bytes} message
 */
export async function verifyEd25519(publicKey, signature, message) {
  if (!hasWebCrypto()) return ed25519.verify(publicKey, signature, message);
  try {
    const key = await crypto.subtle.importKey('raw', publicKey, 'Ed25519', false, ['verify']);
    return await crypto.subtle.verify('Ed25519', key, signature, message);
  } catch (problem) {
    const lacksEd25519 = problem instanceof Error && problem.name === 'NotSupportedError';
    return lacksEd25519 && ed25519.verify(publicKey, signature, message);
  }
}

/** Signs under the key that 32 bytes give. @param {Bytes} seed @param {Bytes} message */
export async function signEd25519(seed, message) {
  if (!hasWebCrypto()) return ed25519.sign(seed, message);
  const wrapped = Uint8Array.of(...PKCS8_ED25519, ...seed);
  const key = await crypto.subtle.importKey('pkcs8', wrapped, 'Ed25519', true, ['sign']).catch(() => null);
  if (!key) return ed25519.sign(seed, message);
  const { x = '' } = await crypto.subtle.exportKey('jwk', key);
  const publicKey = Uint8Array.from(atob(x.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
  return { publicKey, signature: new Uint8Array(await crypto.subtle.sign('Ed25519', key, message)) };
}

/** Whether a blind deck can be held or checked here. That takes WebCrypto's X25519, for which there is no fallback. */
export async function canDealBlind() {
  try {
    await x25519With(new Uint8Array(32));
    return true;
  } catch {
    return false;
  }
}

/**
 * X25519 under one key, for any number of points.
 * @param {Bytes} key
 * @returns {Promise<(point: Bytes) => Promise<ArrayBuffer>>}
 */
export async function x25519With(key) {
  const wrapped = Uint8Array.of(...PKCS8_X25519, ...key);
  const imported = await crypto.subtle.importKey('pkcs8', wrapped, 'X25519', false, ['deriveBits']);
  return async (point) => {
    const other = await crypto.subtle.importKey('raw', point, 'X25519', true, []);
    return crypto.subtle.deriveBits({ name: 'X25519', public: other }, imported, 256);
  };
}
