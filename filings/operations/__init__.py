"""Everything that can be done with filings. Pages and the REST API both call these.

An operation takes the acting user first and checks their role itself. Reading starts from
`access.open_filing`, so a function that is handed a filing and no user only reads.
"""
