"""The Classes tab: the table of loss costs, a class's page, importing classes, and their studies."""
