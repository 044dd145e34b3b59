package main

import (
	"regexp"
	"strings"
)

// indexRun matches a part of a name that an index may fill: a run of digits, or of letters.
var indexRun = regexp.MustCompile(`\pN+|\pL+`)

// splitName returns the stem of a name and the indices that follow it. These start at its first digit or
// opening bracket, or else after its last underscore. So cover_10_E is cover_ and 10_E.
func splitName(name string) (stem, indices string) {
	at := strings.IndexAny(name, "0123456789([{")
	if at < 0 {
		at = strings.LastIndexByte(name, '_')
	}
	if at < 0 {
		return name, ""
	}
	return name[:at], name[at:]
}

// familyOf returns what a name shares with those that differ from it only in their indices.
func familyOf(name string) string {
	stem, indices := splitName(name)
	return stem + indexRun.ReplaceAllLiteralString(indices, "*")
}

// serialName matches a name such as c17 or _C17, which says nothing of what its row is for.
var serialName = regexp.MustCompile(`^_*\pL?_*\pN+$`)

var starRun = regexp.MustCompile(`\*+`)

// patternOf returns the name that some of one family share, with * for each index in which they differ.
func patternOf(names []string) string {
	stem, indices := splitName(names[0])
	shared := indexRun.FindAllString(indices, -1)
	for _, name := range names[1:] {
		_, others := splitName(name)
		fields := indexRun.FindAllString(others, -1)
		if len(fields) != len(shared) { // a name has a * of its own
			return stem + "*"
		}
		for i, f := range fields {
			if f != shared[i] {
				shared[i] = "*"
			}
		}
	}
	i := -1
	return stem + starRun.ReplaceAllLiteralString(indexRun.ReplaceAllStringFunc(indices, func(string) string { i++; return shared[i] }), "*")
}

// groupBy gathers the items that have the same key, in the order of their first members.
func groupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	places := map[K]int{}
	for _, item := range items {
		k := key(item)
		if _, seen := places[k]; !seen {
			places[k], groups = len(groups), append(groups, nil)
		}
		groups[places[k]] = append(groups[places[k]], item)
	}
	return groups
}

// matches reports whether a name fits a pattern, in which * stands for any text and all else for itself.
func matches(pattern, name string) bool {
	parts := strings.Split(pattern, "*")
	rest, ok := strings.CutPrefix(name, parts[0])
	if len(parts) == 1 {
		return ok && rest == ""
	}
	for _, part := range parts[1 : len(parts)-1] {
		if ok {
			_, rest, ok = strings.Cut(rest, part)
		}
	}
	return ok && strings.HasSuffix(rest, parts[len(parts)-1])
}
