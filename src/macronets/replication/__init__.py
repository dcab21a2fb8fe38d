"""What any study is made of: plan, readings, claims, scorecard and causes."""
