package readable

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// DidYouMean returns "; did you mean NAME?" for the name nearest to typed, or "" if none is near.
func DidYouMean(typed string, names []string) string {
	const longestName, shortestStem = 64, 3
	typed = strings.ToLower(strings.TrimLeft(typed, "-"))
	if len(typed) > longestName {
		return ""
	}
	// Two swapped letters cost 2.
	hint, least := "", max(len(typed)/3, min(2, len(typed)-2))+1
	for _, name := range names {
		bare := strings.TrimLeft(name, "-")
		distance := levenshtein.ComputeDistance(typed, bare)
		if min(len(typed), len(bare)) >= shortestStem && (strings.Contains(bare, typed) || strings.HasPrefix(typed, bare)) {
			distance = min(distance, 1)
		}
		if distance < least {
			hint, least = "; did you mean "+name+"?", distance
		}
	}
	return hint
}
