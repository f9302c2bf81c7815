export { audit } from "./audit.js";
export { anchor, reverse, verify } from "./chain.js";
export { CairnError, type Status } from "./error.js";
export { Holder, type HolderOptions, type OpenOptions } from "./holder.js";
export { sqlStore, type Query } from "./sql.js";
export type { Save, Spending, Store } from "./store.js";
export { outcomes } from "./outcomes.js";
export type * from "./types.js";
