/** Selections made on the graphs. */
