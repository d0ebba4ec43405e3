package bound

import (
	"context"
	"errors"
	"time"

	"bchromatic/internal/solver/schedule"
	"bchromatic/internal/sys/budget"
	"bchromatic/internal/verify"
)

// Each pass may cost the checker four times the steps of the one before. The pass of patientSteps checks in about a
// minute. The checker takes ten times as long as a pass, so in a short run the larger ones give no certificates,
// unless the rule was asked for by name.
const (
	shortRun        = 2 * time.Minute
	patientSteps    = 40e9
	firstPairSteps  = patientSteps / 4096
	mostSingletons  = 6 // where there can be more classes of one vertex, the pairs rule has no hold
	singletonsSteps = 3e7
)

// runPairs passes over all pairs again and again, with larger groups each time.
func runPairs(ctx context.Context, p *prover) error {
	n := p.g.Vertices()
	ctx = schedule.While(ctx, func() bool { return 3*p.certified() > n })
	if 2*n*n > p.tableBytes() {
		return nil
	}
	gain, began := 0, time.Now()
	for steps := int(firstPairSteps); budget.Yield(ctx) == nil; steps *= 4 {
		top, passes, final := min(p.certified(), (n+mostSingletons)/2), map[int]*pairPass{}, true
		if n*n*p.g.Eligible(top)/8 > steps && steps < patientSteps {
			continue // even the smallest groups cost more
		}
		least, err := balance(max(p.lower(), n/3), top, top-gain, 4, func(k int) (int, error) {
			// The least level with the same eligible vertices serves more values of k.
			for k > n/3+1 && p.g.Eligible(k-1) == p.g.Eligible(k) {
				k--
			}
			if passes[k] == nil {
				pass, err := passOverPairs(ctx, newLevel(p.g, k), top, steps, p.tableBytes())
				if err != nil {
					return 0, err
				}
				pass.uncertified = pass.steps > patientSteps*9/8 && time.Since(began) < shortRun && p.params.Rules == nil
				passes[k], final = pass, final && pass.final
			}
			return passes[k].prove(ctx, p, top)
		})
		if errors.Is(err, errSurvivor) {
			return nil
		}
		if err != nil || final {
			return err
		}
		gain = max(0, top-least) / 2
	}
	return nil
}

// pairPass bounds the classes of two, for the k of its level and every larger one.
type pairPass struct {
	*level
	groups   [][]owner
	profiles []pairProfile
	final    bool // more steps would not help
	steps    int  // that the checker takes, roughly

	uncertified bool
}

// passOverPairs fails with errSurvivor if the classes of one vertex may be too many even among top colors.
func passOverPairs(ctx context.Context, l *level, top, steps, bytes int) (*pairPass, error) {
	if l == nil || newLevel(l.g, top).mostSingletons(ctx) > mostSingletons {
		return nil, errSurvivor
	}
	owners, err := l.owners(newStepLimit(ctx, unlimited))
	if err != nil {
		return nil, err
	}
	pass := &pairPass{level: l}
	pass.groups, pass.final = l.groupOwners(owners, steps, bytes)
	for i, group := range pass.groups {
		pass.steps += l.checkSteps(group)
		profile, err := l.profilePairs(ctx, group)
		if err != nil {
			return nil, err
		}
		pass.profiles = append(pass.profiles, profile)
		// Where the first quarter of the groups promises nothing, the rest is taken at its worst.
		done := i + 1
		endsQuarter := 4*done >= len(pass.groups) && 4*i < len(pass.groups)
		if endsQuarter && 3*top <= l.g.Vertices()+pass.pairs(top)*len(pass.groups)/done*9/10 {
			for _, group := range pass.groups[done:] {
				pass.profiles = append(pass.profiles, make(pairProfile, len(group)))
			}
			break
		}
	}
	return pass, nil
}

// mostSingletons bounds the classes of one vertex, and gives up beyond the constant of that name.
func (l *level) mostSingletons(ctx context.Context) (most int) {
	steps := singletonsSteps + 4*len(l.eligible)*len(l.eligible)*len(l.all())
	for most <= mostSingletons && l.refuteSingletons(newStepLimit(ctx, steps), most+1, nil) != nil {
		most++
	}
	return most
}

func (s *pairPass) pairs(k int) (total int) {
	for _, profile := range s.profiles {
		total += profile.most(len(s.eligible) - k)
	}
	return total
}

// prove reports the bound of the pass, and returns its count, which is below its level if a lower one may do better.
func (s *pairPass) prove(ctx context.Context, p *prover, top int) (int, error) {
	n := s.g.Vertices()
	k := n/3 + 1
	for 3*k <= n+s.pairs(k) {
		k++
	}
	count := k - 1
	for k = max(k, s.k, p.lower()+1); k <= min(top, p.certified()) && budget.Yield(ctx) == nil; k, count = k+1, k {
		singletons := newLevel(s.g, k).mostSingletons(ctx)
		if singletons > mostSingletons || 3*k <= n+2*singletons+s.pairs(k) {
			continue
		}
		reason := verify.PairsReason(n, k, singletons, s.pairs(k))
		if s.uncertified {
			p.claim(ctx, k-1, rulePairs, reason)
			return count, nil
		}
		c := certificate{Rule: rulePairs, UpperBound: k - 1, Level: s.k, Singletons: singletons}
		for i, group := range s.groups {
			c.Groups = append(c.Groups, verify.PairGroup{Most: s.profiles[i].most(len(s.eligible) - k)})
			for _, o := range group {
				c.Groups[i].Owners = append(c.Groups[i].Owners, int32(o.vertex+1))
			}
		}
		return count, p.prove(ctx, c, s.steps > verify.ShortSteps, reason)
	}
	return count, budget.Yield(ctx)
}
