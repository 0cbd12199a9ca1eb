"""Starting a filing, and what can be done to a whole one."""
