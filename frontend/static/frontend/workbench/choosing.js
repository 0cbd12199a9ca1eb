/** Selections made in the tables. */
