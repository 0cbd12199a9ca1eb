/** Threads inside the workbench. */
