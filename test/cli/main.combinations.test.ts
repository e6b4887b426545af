import { describeCombinations, EVERY_PLAN } from "../helpers/combinations.js";

describeCombinations({ seed: 1, numRuns: EVERY_PLAN });
