"""The loading of limited losses for what lies above the limit."""
