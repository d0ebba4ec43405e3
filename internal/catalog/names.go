package catalog

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/mtibben/confusables"
	"golang.org/x/text/unicode/norm"

	"bchromatic/instances"
)

// The names under which the program itself gives credit. Submissions cannot use them.
const (
	RunnerCredit  = "bchromatic runner"
	MeloCredit    = "Melo et al."
	FisterCredit  = "Fister et al."
	MDegreeCredit = "Irving and Manlove"
	HiddenCredit  = "[hidden]"  // shown in place of a hidden name
	UnnamedCredit = "[no name]" // shown in place of an invisible one
)

// reservedAuthors has the authors of each paper that is credited, the first author first.
var reservedAuthors = [][]string{{"Melo", "Queiroz", "Santos"}, {"Fister", "Peterin", "Mernik", "Črepinšek"}, {"Irving", "Manlove"}}

var reservedLooks = sync.OnceValue(func() []string {
	looks := []string{lookOf(RunnerCredit), lookOf(MeloCredit), lookOf(FisterCredit), lookOf(MDegreeCredit)}
	for _, figure := range slices.Concat(instances.Theorems(), instances.Figures()) {
		looks = append(looks, lookOf(figure.Citation.Credit))
	}
	slices.Sort(looks)
	return slices.Compact(looks)
})

var yearInName = regexp.MustCompile(`(19|20)\d\d`)

// reserved reports whether name would pass for one of the program's own credits. A surname alone is free, as
// it is somebody's, unless it is spelled with look-alikes.
func reserved(name string) bool {
	look := lookOf(name)
	if look == lookOf(HiddenCredit) || look == lookOf(UnnamedCredit) ||
		slices.ContainsFunc(reservedLooks(), func(credit string) bool { return strings.Contains(look, credit) }) {
		return true
	}
	words := strings.FieldsFunc(yearInName.ReplaceAllString(visible(name), " "), func(r rune) bool {
		return !unicode.In(r, unicode.L, unicode.M, unicode.N)
	})
	return slices.ContainsFunc(reservedAuthors, func(authors []string) bool {
		named := func(author string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return lookOf(word) == lookOf(author) })
		}
		disguised := slices.ContainsFunc(words, func(word string) bool {
			return lookOf(word) == lookOf(authors[0]) && !strings.EqualFold(withoutAccents(word), authors[0])
		})
		asPaper := named(authors[1]) || named("al") || named("others") || yearInName.MatchString(name)
		return disguised || named(authors[0]) && asPaper || strings.Contains(look, lookOf(authors[0]+authors[1]))
	})
}

// lookOf is equal for texts that a reader would take for the same: it drops case, accents, spaces and punctuation,
// and maps letters that look alike to one (Unicode's TR 39).
func lookOf(text string) string {
	// Once for capitals, which have look-alikes of their own, and once for what they become.
	look := strings.ToLower(confusables.Skeleton(strings.ToLower(confusables.Skeleton(withoutAccents(text)))))
	return strings.Map(func(r rune) rune {
		switch {
		case r == 'i': // its capital passes for l
			return 'l'
		case unicode.In(r, unicode.L, unicode.N):
			return r
		}
		return -1
	}, look)
}

func withoutAccents(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.M, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(visible(text)))
}

// isInvisible reports whether r takes no ink, though it is no space.
func isInvisible(r rune) bool {
	const blankBraille = '\u2800'
	return r == blankBraille || unicode.In(r, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point, unicode.Variation_Selector)
}

func visible(text string) string {
	return strings.Map(func(r rune) rune {
		if isInvisible(r) {
			return -1
		}
		return r
	}, text)
}

// isBlank reports whether a reader would see nothing of the text, or stray accents alone.
func isBlank(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !isInvisible(r) && !unicode.IsSpace(r) && !unicode.IsMark(r) })
}
