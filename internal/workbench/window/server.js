// What the server says, and how to ask it.

/** @typedef {{Name: string, Value: string}} Setting */
/** @typedef {{Task?: string, Remove?: Setting[], Add?: Setting[]}} Change */
/** @typedef {{Label: string, Settings: ?Setting[]}} Remedy */
/** @typedef {{File: string, Sheet: string, Row: number}} Source */
/** @typedef {{Level: string, Heading?: string, Text: string, Points?: ?number[], Observations?: ?number[], Source: Source, Remedies: ?Remedy[]}} Card */
/**
 * @typedef {object} Scene
 * @property {Data} Data
 * @property {string} Name
 * @property {string} Headline
 * @property {{Text: string, Fill: string}} Tint
 * @property {?string[]} Reasons
 * @property {{Name: string, Value: string}[]} Figures
 * @property {?Card[]} Cards
 * @property {?string[]} Pictures as SVG
 * @property {string} Holds
 */
/** @typedef {{Number: number, Scene?: Scene, Cards: ?Card[], Cancelled: boolean, Downloads: ?string[]}} Outcome */
/**
 * @typedef {object} State
 * @property {number} Revision
 * @property {number} Outcome
 * @property {string} Folder
 * @property {string} Task
 * @property {Record<string, string[] | undefined>} Settings
 * @property {?string[]} Nested
 * @property {string} Campaign
 * @property {string} Step
 * @property {number} Seconds
 * @property {boolean} CanUndo
 * @property {boolean} CanRedo
 * @property {{Text: string, Offer: ?Remedy}} Notice
 */

/**
 * request fails with the server's own words.
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
export async function request(path, options) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
export const ask = async path => (await request(path)).json();

/**
 * complain shows a message under the verdict, or with none hides the last.
 * @param {string} message
 */
export function complain(message) {
  byId("trouble").textContent = message;
  byId("trouble").hidden = !message;
}

/**
 * attempt does something that the user asked for, and says why if it fails.
 * @param {() => Promise<unknown>} action
 */
export async function attempt(action) {
  complain("");
  try {
    await action();
  } catch (error) {
    complain(error instanceof Error ? error.message : String(error));
  }
}

/**
 * @param {string} action
 * @param {Change | string[]} [body]
 */
export const tell = (action, body) => attempt(() => request(action, { method: "POST", body: JSON.stringify(body) }));

/** @param {Change} wanted */
export const change = wanted => tell("change", wanted);

/**
 * replacing returns the change that gives settings new values, or none.
 * @param {Record<string, string[]>} settings
 * @returns {Change}
 */
export const replacing = settings => ({
  Remove: Object.keys(settings).map(Name => ({ Name, Value: "" })),
  Add: Object.entries(settings).flatMap(([Name, values]) => values.map(Value => ({ Name, Value }))),
});
