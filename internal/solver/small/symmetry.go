package small

// symmetrySteps is the cost of a failed choice from which it pays to look for its mirror images. Tests
// change it.
var symmetrySteps int64 = 400

// mappingSteps bounds the search for one automorphism. Missing one costs time, and never a solution.
const mappingSteps = 4 * MaxVertices

// images are candidates to which an automorphism takes v while it keeps the set of leaders. If no
// b-coloring has v beside these leaders, none has such an image beside them.
func (s *Solver) images(v int, leaders, candidates uint64) uint64 {
	if candidates = s.alike(v, leaders, candidates); candidates == 0 {
		return 0
	}
	var options [MaxVertices]uint64
	for u := range s.n {
		side := leaders
		if leaders&only(u) == 0 {
			side = s.all &^ leaders
		}
		options[u] = s.alike(u, leaders, side)
	}
	var images uint64
	for ; candidates != 0; candidates &= candidates - 1 {
		if steps := mappingSteps; s.maps(v, first(candidates), s.all, &options, &steps) {
			images |= candidates & -candidates
		}
	}
	return images
}

// alike picks from a set the vertices with the degree of v, and with as many neighbors among the leaders.
func (s *Solver) alike(v int, leaders, set uint64) uint64 {
	degree, led := s.degree[v], size(s.rows[v]&leaders)
	set &= s.atLeast[degree] &^ s.atLeast[degree+1]
	for rest := set; rest != 0; rest &= rest - 1 {
		if size(s.rows[first(rest)]&leaders) != led {
			set &^= rest & -rest
		}
	}
	return set
}

// maps reports whether an automorphism takes v to image, and each other unmapped vertex to one of its options.
func (s *Solver) maps(v, image int, unmapped uint64, options *[MaxVertices]uint64, steps *int) bool {
	if unmapped &^= only(v); unmapped == 0 {
		return true
	}
	if *steps--; *steps < 0 {
		return false
	}
	s.fuel--
	var narrowed [MaxVertices]uint64
	near, far := s.rows[image], ^s.rows[image]&^only(image)
	next, fewest := 0, MaxVertices+1
	for rest := unmapped; rest != 0; rest &= rest - 1 {
		u := first(rest)
		if narrowed[u] = options[u] & far; s.rows[v]&only(u) != 0 {
			narrowed[u] = options[u] & near
		}
		if count := size(narrowed[u]); count < fewest {
			next, fewest = u, count
		}
	}
	for rest := narrowed[next]; rest != 0; rest &= rest - 1 {
		if s.maps(next, first(rest), unmapped, &narrowed, steps) {
			return true
		}
	}
	return false
}
