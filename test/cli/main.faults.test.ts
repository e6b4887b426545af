import { describeFaults } from "../helpers/faults.js";

describeFaults({ seed: 20261221, numRuns: 20 });
