import { CommonState } from "./common-state.js";

export const processState = new CommonState((message) => console.warn(`tqdm: ${message}`));
