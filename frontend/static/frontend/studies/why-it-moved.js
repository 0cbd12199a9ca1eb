/** The waterfall on the page of a comparison. */

import { drawPlots } from "./plots.js";

drawPlots(document.getElementById("why-it-moved"));
