package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAPatternKeepsWhatAFamilySharesAndMatchesEachMember(t *testing.T) {
	for pattern, family := range map[string]string{
		"cover_10_*":       "cover_10_E cover_10_L cover_10_N",
		"one_shift_*_10":   "one_shift_9_10 one_shift_12_10",
		"flow[*,Köln]":     "flow[Bonn,Köln] flow[Mainz,Köln]",
		"c_u_cap(*_*)_":    "c_u_cap(1_a)_ c_u_cap(2_b)_",
		"supply_*":         "supply_Boston supply_Denver",
		"R*":               "R1A2 R3B4",
		"x*":               "x1_* x2_a",
		"route_('*',_'b')": "route_('a',_'b') route_('c',_'b')",
		"*_max":            "1_max 20_max",
	} {
		names := strings.Fields(family)
		require.Len(t, groupBy(names, familyOf), 1, pattern)
		require.Equal(t, pattern, patternOf(names))
		for _, name := range names {
			require.True(t, matches(patternOf(names), name), name)
		}
	}
	require.Len(t, groupBy(strings.Fields("max_nights_1 max_weekends_1 max_nights_1_2 budget"), familyOf), 4)
}

func TestAPatternMatchesWholeNames(t *testing.T) {
	for pattern, names := range map[string][2]string{ // those that match, and those that do not
		"cap":   {"cap", "ca cap1 xcap"},
		"a*a":   {"aa aba", "a ab ba"},
		"*_1_*": {"x_1_2 _1_", "x_1 x_12_3"},
		"x[1]":  {"x[1]", "x1"},
	} {
		for i, list := range names {
			for name := range strings.FieldsSeq(list) {
				require.Equal(t, i == 0, matches(pattern, name), "%s and %s", pattern, name)
			}
		}
	}
}
