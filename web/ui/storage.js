/** @import { Store } from '../../clients/js/memory.js' */

const SLOTS = 20;

// A reloading tab may ask for its lock a moment before its old page has let go.
const HANDOVER_MS = 1500;

/** Reading storage throws where the user has blocked it. @param {() => Storage} storage @returns {Store} */
function orMemory(storage) {
  try {
    storage().getItem('');
    return storage();
  } catch {
    const items = new Map();
    return { getItem: (name) => items.get(name) ?? null, setItem: (name, value) => void items.set(name, value) };
  }
}

export const browserStore = orMemory(() => localStorage);
export const tabStore = orMemory(() => sessionStorage);

// Plain HTTP has no locks, so there a tab asks the others who holds a slot, and waits this long for a claim.
const ROLL_CALL_MS = 300;

/** @param {string} slot @returns {Promise<boolean>} */
async function holdByRollCall(slot) {
  const channel = new BroadcastChannel(`fairdice ${slot}`);
  channel.postMessage('who?');
  const isFree = await new Promise((resolve) => {
    channel.onmessage = () => resolve(false);
    setTimeout(resolve, ROLL_CALL_MS, true);
  });
  if (isFree) channel.onmessage = ({ data }) => data === 'who?' && channel.postMessage('mine');
  else channel.close();
  return isFree;
}

/**
 * Takes a slot until this page goes away.
 * @param {string} slot
 * @param {LockOptions} options
 * @returns {Promise<boolean>}
 */
const holdByLock = (slot, options) =>
  new Promise((resolve) => {
    navigator.locks
      .request(`fairdice ${slot}`, options, (lock) => {
        resolve(lock !== null);
        return lock && new Promise(() => {});
      })
      .catch(() => resolve(false));
  });

const hold = navigator.locks ? holdByLock : holdByRollCall;

/** The slot that this tab had before a reload, or else the first that no tab holds. Null if all are held. */
async function claimSlot() {
  const former = tabStore.getItem('slot');
  if (former !== null && (await hold(former, { signal: AbortSignal.timeout(HANDOVER_MS) }))) return former;
  for (let slot = 0; slot < SLOTS; slot++) {
    if (await hold(String(slot), { ifAvailable: true })) return String(slot);
  }
  return null;
}

/**
 * Where this tab keeps its session and secrets. Each open tab is a player of its own,
 * and a new tab takes over the seats of one that was closed.
 * @returns {Promise<Store>}
 */
export async function claimStore() {
  // Seats that were taken without a slot stay in their tab.
  if (tabStore.getItem('fairdice') !== null) return tabStore;
  const slot = await claimSlot();
  if (slot === null) return tabStore;
  tabStore.setItem('slot', slot);
  return {
    getItem: (name) => browserStore.getItem(`${name} ${slot}`),
    setItem: (name, value) => browserStore.setItem(`${name} ${slot}`, value),
  };
}
