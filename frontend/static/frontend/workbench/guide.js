/** Finding one's way about the workbench. */
