package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

const threadsUsage = "search with `N` threads; 1 repeats exactly (default one for each core)"

var errNegativeThreads = errors.New("--threads cannot be negative")

// A choice is a flag that takes one of a few words.
type choice[T comparable] struct {
	target *T
	values []T
	words  []string // by value
}

// addChoice adds a flag that sets *target to the one of values that word spells.
// What *target holds now is the default, if it is one of them.
func addChoice[T comparable](cmd *cobra.Command, target *T, name, usage string, word func(T) string, values ...T) {
	c := &choice[T]{target: target, values: values}
	for _, v := range values {
		c.words = append(c.words, word(v))
	}
	cmd.Flags().Var(c, name, usage)
	// This fails only for a flag that is missing or has completions already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.words, cobra.ShellCompDirectiveNoFileComp))
}

func (c *choice[T]) Set(text string) error {
	i := slices.Index(c.words, strings.ToLower(text))
	if i < 0 {
		last := len(c.words) - 1
		return fmt.Errorf("expected %s or %s", strings.Join(c.words[:last], ", "), c.words[last])
	}
	*c.target = c.values[i]
	return nil
}

func (c *choice[T]) String() string {
	if i := slices.Index(c.values, *c.target); i >= 0 {
		return c.words[i]
	}
	return ""
}

func (c *choice[T]) Type() string { return strings.Join(c.words, "|") }

// A timeLimit is a flag that takes a positive duration. The zero value is no limit.
type timeLimit time.Duration

func (t *timeLimit) Set(text string) error {
	d, err := time.ParseDuration(text)
	if err != nil && strings.Trim(text, "0123456789.") == "" {
		d, err = time.ParseDuration(text + "s")
	}
	if err != nil || d <= 0 {
		return errors.New("expected a positive time such as 500ms, 10s or 2m")
	}
	*t = timeLimit(d)
	return nil
}

func (t *timeLimit) String() string {
	if *t == 0 {
		return ""
	}
	return time.Duration(*t).String()
}

func (t *timeLimit) Type() string { return "TIME" }

// A gap is a flag that takes a share, as in 0.01 or 1%.
type gap struct{ linear.Number }

func (g *gap) Set(text string) error {
	digits, isPercent := strings.CutSuffix(text, "%")
	share, err := linear.Decimal(strings.TrimSpace(digits))
	switch {
	case err != nil || share.Sign() < 0:
		return errors.New("expected a share such as 1% or 0.01")
	case isPercent:
		hundredth, _ := linear.Decimal("0.01")
		share = share.Mul(hundredth)
	case share.Cmp(linear.Int(1)) >= 0:
		return fmt.Errorf("a plain number is a share below 1: write %s%% for a percentage", text)
	}
	g.Number = share
	return nil
}

func (g *gap) Type() string { return "SHARE" }

// A positive is a flag that takes a whole number from 1 up. The zero value is none.
type positive int64

func (p *positive) Set(text string) error {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < 1 {
		return errors.New("expected a whole number from 1 up")
	}
	*p = positive(n)
	return nil
}

func (p *positive) String() string { return strconv.FormatInt(int64(*p), 10) }
func (p *positive) Type() string   { return "N" }

// A seed is a flag that tells 0 from no value.
type seed struct {
	value uint64
	given bool
}

func (s *seed) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return errors.New("expected a whole number from 0 to 18446744073709551615")
	}
	*s = seed{value: n, given: true}
	return nil
}

func (s *seed) String() string {
	if !s.given {
		return ""
	}
	return strconv.FormatUint(s.value, 10)
}

func (s *seed) Type() string { return "N" }

// A snapping is the flag that gives the digits from which a rounded fraction is taken for that fraction. The zero value takes none.
type snapping int

// usualSnapping is what --snap means without a number, as in [format.Snap].
const usualSnapping = 12

func (s *snapping) Set(text string) error {
	if on, err := strconv.ParseBool(text); err == nil { // the flag is a switch as well
		*s = 0
		if on {
			*s = usualSnapping
		}
		return nil
	}
	digits, err := strconv.Atoi(text)
	if err != nil || digits < format.FewestSnapDigits {
		return fmt.Errorf("expected a number of digits from %d up", format.FewestSnapDigits)
	}
	*s = snapping(digits)
	return nil
}

func (s *snapping) String() string { return strconv.Itoa(int(*s)) }

// Type is empty, or the help would show --snap DIGITS, which does not work without the equals sign.
func (s *snapping) Type() string { return "" }

// A fileName is a flag that refuses the empty name, which an unset shell variable leaves.
type fileName string

func (f *fileName) Set(text string) error {
	if text == "" {
		return errors.New("expected a file name")
	}
	*f = fileName(text)
	return nil
}

func (f *fileName) String() string { return string(*f) }
func (f *fileName) Type() string   { return "FILE" }

// oneFile accepts a command line with exactly one argument.
func oneFile(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0 || args[0] == "":
		return fmt.Errorf("%s needs a FILE, or - for standard input", cmd.Name())
	case len(args) > 1:
		return fmt.Errorf("%s takes one FILE, but %q follows %q", cmd.Name(), args[1], args[0])
	}
	return nil
}
