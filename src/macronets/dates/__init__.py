"""Date labels, their one parser, and the calendars that series keep."""
