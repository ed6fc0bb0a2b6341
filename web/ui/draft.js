import { browserStore } from './storage.js';

const STARTER = `title {The Toll Bridge}
roles 2
score $#coins

// A definition is a choice. Roles take turns, starting with role 1.
@start => [What does the traveller do?] {
    Offer a coin => The traveller holds out a coin. $#coins -= 1; @troll
  | Run for it => The traveller runs. @luck @troll
}

@troll => [What does the troll do?] {
    Roar => The troll *roars*, and the purse falls. $#coins += 2;
  | Step aside => The troll sighs and steps aside.
}

// Nobody makes a random choice: it is drawn from everyone's secrets.
random #= @luck => {A plank gives way! | The planks hold. $#coins += 1;}
`;

/** The grammar in the editor. It outlasts the page. */
export const draft = {
  text: browserStore.getItem('draft') ?? STARTER,
  /** What the last load replaced, until the next edit. @type {string | null} */
  replaced: null,
  isKept: true,
};

/** @param {string} text */
export function editDraft(text) {
  draft.text = text;
  draft.replaced = null;
  try {
    browserStore.setItem('draft', text);
    draft.isKept = true;
  } catch {
    draft.isKept = false;
  }
}

/** Puts another grammar in the editor, in a way that can be undone. @param {string} text */
export function loadDraft(text) {
  const old = draft.text;
  editDraft(text.replace(/\r\n?/g, '\n'));
  draft.replaced = old === draft.text ? null : old;
}
