package main

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// amplOptionsVariable is the environment variable that holds options. Those on the command line override them.
const amplOptionsVariable = "cinch_options"

// amplOptions has the flag of solve that each option sets.
var amplOptions = map[string]string{
	"time_limit": "time-limit", "gap": "gap", "node_limit": "node-limit", "threads": "threads", "seed": "seed",
	"method": "method", "presolve": "presolve", "relax": "relax", "snap": "snap", "objno": "objective",
	"duals": "duals", "certificate": "certificate", "log": "log",
}

// amplSynonyms has the names that scripts for other solvers use.
var amplSynonyms = map[string]string{"timelim": "time_limit", "timelimit": "time_limit", "mipgap": "gap", "outlev": "log"}

// An amplSetting is an option with its value.
type amplSetting struct{ key, value string }

// amplFlags returns the flags of solve that stand for the options in the environment and on the command line.
func amplFlags(environment string, words []string) (solveFlags, error) {
	var f solveFlags
	cmd := &cobra.Command{}
	f.register(cmd)
	f.input.snap, f.duals = usualSnapping, true
	for _, s := range append(splitSettings(environment), wordSettings(words)...) {
		key := strings.ToLower(s.key)
		if own, ok := amplSynonyms[key]; ok {
			key = own
		}
		if key == "wantsol" { // which every solver takes, and -AMPL overrides
			continue
		}
		flag, ok := amplOptions[key]
		if !ok {
			return f, fmt.Errorf("there is no option %q, only %s", s.key, strings.Join(slices.Sorted(maps.Keys(amplOptions)), ", "))
		}
		if seconds, err := strconv.ParseFloat(s.value, 64); err == nil && key == "time_limit" {
			const forEver = 1e9 // callers write 1e+20 or inf for no limit
			s.value = strconv.FormatFloat(min(seconds, forEver), 'f', -1, 64)
		}
		if key == "node_limit" || key == "threads" || key == "seed" {
			s.value = strings.TrimSuffix(s.value, ".0") // Python prints 1e6 as 1000000.0
		}
		if err := cmd.Flags().Lookup(flag).Value.Set(s.value); err != nil {
			return f, fmt.Errorf("the option %s cannot be %q: %w", s.key, s.value, plainCause(err))
		}
	}
	return f, nil
}

// plainCause strips from an error of strconv the name of its function.
func plainCause(err error) error {
	if e, ok := errors.AsType[*strconv.NumError](err); ok {
		return e.Err
	}
	return err
}

// settingPattern is a key, then = or blanks, then a value that may be in quotes.
var settingPattern = regexp.MustCompile(`([^\s=]+)\s*=?\s*(?:"([^"]*)"|'([^']*)'|(\S*))`)

func splitSettings(text string) (settings []amplSetting) {
	for _, m := range settingPattern.FindAllStringSubmatch(text, -1) {
		settings = append(settings, amplSetting{m[1], m[2] + m[3] + m[4]})
	}
	return settings
}

// wordSettings reads arguments, each of which is key=value, or a key before its value. A value is taken as it is.
func wordSettings(words []string) (settings []amplSetting) {
	for i := 0; i < len(words); i++ {
		key, value, hasValue := strings.Cut(words[i], "=")
		if !hasValue && i+1 < len(words) {
			i++
			value = words[i]
		}
		settings = append(settings, amplSetting{key, value})
	}
	return settings
}
