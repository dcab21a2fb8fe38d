"""Past forecasts that a user supplies in a table, such as the staff's or a survey's."""
