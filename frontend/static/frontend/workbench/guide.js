/** Finding one's way: the line of help, word of new warnings, and an example's things to try. */

import "./guide-help.js";
import "./guide-trying.js";
import "./guide-warnings.js";
