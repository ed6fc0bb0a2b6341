import { cut, same } from '../wire.js';

/** @typedef {{ name: string, checks: boolean, isHere: boolean }} Member */
/**
 * `after` is the entry that it followed.
 * @typedef {{ serial: number, after: number, name: string, text: string }} ChatLine
 */

const KEPT_CHAT = 500;

/** Who belongs to a tray, who is here, and what they say. Nothing signs presence or chat. */
export class Company {
  /** In order of joining. @type {Member[]} */
  members = [];
  maker = '';
  isLocked = false;
  /** Who waits for the maker to let them in. Only the maker is told. @type {string[]} */
  knocking = [];
  /** @type {ChatLine[]} */
  chat = [];

  /** @param {string} verb @param {string} rest @param {number} head */
  see(verb, rest, head) {
    const [name, more] = cut(rest);
    switch (verb) {
      case 'head':
        this.members = [];
        this.knocking = [];
        break;
      case 'member':
        this.members.push({ name, checks: more.startsWith('check '), isHere: more.endsWith(' here') });
        break;
      case 'maker':
        this.maker = name;
        break;
      case 'locked':
        this.isLocked = rest === 'yes';
        break;
      case 'here':
      case 'away':
        this.members = this.members.map((each) =>
          same(each.name, name) ? { ...each, isHere: verb === 'here' } : each,
        );
        break;
      case 'join':
        if (name === 'request' && !this.knocking.includes(more)) this.knocking.push(more);
        break;
      case 'chat':
        this.chat.push({ serial: (this.chat.at(-1)?.serial ?? 0) + 1, after: head, name, text: more });
        this.chat.splice(0, this.chat.length - KEPT_CHAT);
        break;
    }
  }

  /** Takes an entry that is newer than the lines about the members. @param {import('./certificate.js').Entry} entry */
  enact({ name, act }) {
    switch (act.kind) {
      case 'join':
        this.#drop(name);
        this.members.push({ name, checks: act.mode === 'check', isHere: true });
        break;
      case 'leave':
        this.#drop(name);
        break;
      case 'remove':
        this.#drop(act.name);
        break;
      case 'handover':
        this.maker = act.name;
        this.knocking = [];
        break;
      case 'lock':
      case 'unlock':
        this.isLocked = act.kind === 'lock';
        this.knocking = [];
        break;
    }
  }

  /** @param {string} name */
  answered(name) {
    this.knocking = this.knocking.filter((each) => !same(each, name));
  }

  /** @param {string} name */
  #drop(name) {
    this.members = this.members.filter((each) => !same(each.name, name));
    this.answered(name);
  }
}
