"""One module for each step from data to Page 1, writing its figures. `tables` lays them out."""
