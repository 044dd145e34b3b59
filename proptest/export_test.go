package proptest

var IsEmpty, Within = isEmpty, within
