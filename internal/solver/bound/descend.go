package bound

// leastRefuted looks for the least k from floor+1 to top that refutes accepts, and returns top+1 if it finds
// none. Failures cost the most, so it gallops down from the top before it bisects.
func leastRefuted(floor, top int, refutes func(k int) bool) int {
	best := top + 1
	for stride := 1; best-1 > floor; stride *= 2 {
		k := max(best-stride, (floor+best)/2)
		if refutes(k) {
			best = k
		} else {
			floor, stride = k, best
		}
		stride = min(stride, best)
	}
	return best
}

// balance serves the rules whose count assumes k colors or more, and is the lower the more it assumes. A count c
// at the level k proves the bound max(c, k-1), so balance looks for the level, from floor+1 to top, at which the two
// meet. It starts at first, and stops after that many tries or an error. It returns the least bound that it saw.
func balance(floor, top, first, tries int, count func(k int) (int, error)) (least int, err error) {
	least = unlimited
	for k := min(max(first, floor+1), top); floor < top && tries > 0; tries-- {
		c, err := count(k)
		if err != nil {
			return least, err
		}
		if least = min(least, max(c, k-1)); c < k {
			floor, top = max(floor, c), k-1
		} else {
			floor, top = k, min(top, c)
		}
		k = (floor + top + 1) / 2
	}
	return least, nil
}
