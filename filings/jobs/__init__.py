"""Running jobs. The database holds each job; the broker only says that there is one to do."""
