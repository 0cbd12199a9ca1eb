"""The pages on which a filing is discussed, compared and signed off."""
