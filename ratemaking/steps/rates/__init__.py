"""Annual rates of trend: fitted or typed, and changing at dates. Premium, frequency and each coverage share these."""
