package flatzinc

import "slices"

// predicates lists all that a file may call: FlatZinc's built-ins, and the globals of cinch's MiniZinc library.
func predicates() []*predicate {
	return slices.Concat(comparisons(), logic(), arithmetic(), globals())
}

func of(params ...param) []param { return params }

func comparisons() (all []*predicate) {
	pair := func(name string, p, q param, r relation) {
		all = append(all, &predicate{name: name, params: of(p, q), state: r.ofPair, holds: r.holdsOfPair})
	}
	sum := func(name string, coefs, terms, limit param, r relation) {
		all = append(all, &predicate{name: name, params: of(coefs, terms, limit), validate: equalLengths(2), state: r.ofSum, holds: r.holdsOfSum})
	}
	for name, r := range map[string]relation{"eq": equal, "ne": unequal, "le": atMost, "lt": below, "ge": atLeast, "gt": above} {
		pair("int_"+name, oneInt, oneInt, r)
		sum("int_lin_"+name, constantInts, ints, oneInt, r)
		sum("bool_lin_"+name, constantInts, bools, oneInt, r)
		if r == equal || r == atMost || r == atLeast {
			pair("float_"+name, oneFloat, oneFloat, r)
			sum("float_lin_"+name, constantFloats, floats, oneFloat, r)
		}
	}
	pair("bool2int", oneBool, oneInt, equal)
	pair("int2float", oneInt, oneFloat, equal)
	return append(all, &predicate{name: "set_in", params: of(oneInt, constantSet), state: (*compiler).setIn, holds: point.isMember})
}

func logic() []*predicate {
	two := of(oneBool, oneBool)
	return []*predicate{
		{name: "bool_eq", params: two, state: (*compiler).even, holds: equal.holdsOfPair},
		{name: "bool_ne", params: two, state: (*compiler).odd, holds: unequal.holdsOfPair},
		{name: "bool_not", params: two, state: (*compiler).odd, holds: unequal.holdsOfPair},
		{name: "bool_xor", params: two, state: (*compiler).odd, holds: unequal.holdsOfPair},
		{name: "bool_le", params: two, state: (*compiler).implication, holds: atMost.holdsOfPair},
		{name: "bool_lt", params: two, state: (*compiler).onlySecond, holds: below.holdsOfPair},
		{name: "bool_or", params: two, state: (*compiler).or, holds: point.hasTrue},
		{name: "bool_and", params: two, state: (*compiler).and, holds: point.hasNoFalse},
		{name: "array_bool_or", params: of(bools), state: (*compiler).or, holds: point.hasTrue},
		{name: "array_bool_and", params: of(bools), state: (*compiler).and, holds: point.hasNoFalse},
		{name: "array_bool_xor", params: of(bools), state: (*compiler).odd, holds: point.isOdd},
		{name: "bool_clause", params: of(bools, bools), state: (*compiler).boolClause, holds: point.keepsClause},
	}
}

func arithmetic() []*predicate {
	threeInts, threeFloats := of(oneInt, oneInt, oneInt), of(oneFloat, oneFloat, oneFloat)
	return []*predicate{
		{name: "int_plus", params: threeInts, post: (*compiler).plus, holds: point.isSum},
		{name: "int_times", params: threeInts, post: (*compiler).times, holds: point.isProduct},
		{name: "int_div", params: threeInts, post: (*compiler).quotient, holds: point.isQuotient},
		{name: "int_mod", params: threeInts, post: (*compiler).remainder, holds: point.isRemainder},
		{name: "int_pow", params: threeInts, post: (*compiler).power, holds: point.isPower},
		{name: "int_pow_fixed", params: threeInts, post: (*compiler).power, holds: point.isPower},
		{name: "int_abs", params: of(oneInt, oneInt), post: (*compiler).abs, holds: point.isAbs},
		{name: "int_min", params: threeInts, post: func(c *compiler, a []argument) { c.min(resultFirst(a)) }, holds: atMost.picksOfPair},
		{name: "int_max", params: threeInts, post: func(c *compiler, a []argument) { c.max(resultFirst(a)) }, holds: atLeast.picksOfPair},
		{name: "array_int_minimum", params: of(oneInt, ints), post: (*compiler).min, holds: atMost.picksOfArray},
		{name: "array_int_maximum", params: of(oneInt, ints), post: (*compiler).max, holds: atLeast.picksOfArray},
		{name: "array_int_element", params: of(oneInt, ints, oneInt), post: (*compiler).element, holds: point.isElement},
		{name: "array_var_int_element", params: of(oneInt, ints, oneInt), post: (*compiler).element, holds: point.isElement},
		{name: "array_bool_element", params: of(oneInt, bools, oneBool), post: (*compiler).element, holds: point.isElement},
		{name: "array_var_bool_element", params: of(oneInt, bools, oneBool), post: (*compiler).element, holds: point.isElement},
		{name: "array_float_element", params: of(oneInt, floats, oneFloat), post: (*compiler).floatElement, holds: point.isElement},
		{name: "array_var_float_element", params: of(oneInt, floats, oneFloat), post: (*compiler).floatElement, holds: point.isElement},
		{name: "float_plus", params: threeFloats, post: (*compiler).plus, holds: point.isSum},
		{name: "float_times", params: threeFloats, validate: hasConstantFactor, post: (*compiler).times, holds: point.isProduct},
		{name: "float_div", params: threeFloats, validate: hasConstantDivisor, post: (*compiler).ratio, holds: point.isRatio},
		{name: "float_in", params: threeFloats, post: (*compiler).between, holds: point.isBetween},
	}
}

func globals() []*predicate {
	return []*predicate{
		{name: "fzn_all_different_int", params: of(ints), post: (*compiler).allDifferent, holds: point.areDifferent},
		{name: "cinch_table", params: of(ints, constantInts), validate: isTable, post: (*compiler).table, holds: point.isInTable},
		{
			name: "cinch_regular", params: of(ints, constantInts, constantInts, constantInt, constantInts),
			validate: isAutomaton, post: (*compiler).regular, holds: point.isAccepted,
		},
		{name: circuitName, params: of(ints, constantInt), post: (*compiler).circuit, holds: point.isCircuit},
		{name: subcircuitName, params: of(ints, constantInt), post: (*compiler).subcircuit, holds: point.isSubcircuit},
		{name: "cinch_disjunctive", params: of(ints, ints, bools), validate: equalLengths(3), post: (*compiler).disjunctive, holds: point.areDisjoint},
		{
			name: "cinch_cumulative", params: of(ints, ints, bools, ints, oneInt),
			validate: equalLengths(4), post: (*compiler).cumulative, holds: point.fitCapacity,
		},
	}
}

const (
	circuitName    = "cinch_circuit"
	subcircuitName = "cinch_subcircuit"
)

// A relation is the outcomes of a comparison that it allows, as bits.
type relation uint8

const (
	below relation = 1 << iota
	equal
	above
	atMost  = below | equal
	atLeast = above | equal
	unequal = below | above
)
