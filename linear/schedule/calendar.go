package schedule

// A Calendar numbers the working days.
type Calendar struct{}
