package analyze

import "slices"

// rulebook holds every rule. Rules with a trigger in common are judged in this order.
var rulebook = numbered(slices.Concat(
	messageRules, sessionRules, requestRules, replyRules, vendorRules,
	statefulRules, reportRules, syncRules, updateRules, tlsRules,
	initiateRules, initiatedLSPRules, setupTypeRules, srCapabilityRules, srPathRules,
	associationRules, protectionRules, protectionAdviceRules, disjointRules, srlgRules,
	// Most of these keep quiet about a subject that a rule above has blamed.
	objectRules, openingRules, closingRules, constraintRules, vectorRules,
	statefulRequestRules, reportFormRules, resyncRules, cipherRules, initiatedAttributeRules,
	setupTypeUseRules, associationAdviceRules, disjointPathRules,
	errorRules,
))

var rulesByCitation = slices.SortedStableFunc(slices.Values(rulebook), func(a, b *Rule) int {
	return a.Citation.compare(b.Citation)
})

func numbered(rules []*Rule) []*Rule {
	if len(rules) > maxRules {
		panic("analyze: too many rules for Rule.index")
	}
	for i, rule := range rules {
		rule.index = uint8(i)
	}
	return rules
}

// Rules returns every rule, in the order of documents and their sections.
func Rules() []*Rule { return slices.Clone(rulesByCitation) }

// FindRule returns the rule with the ID, or nil.
func FindRule(id RuleID) *Rule {
	for _, rule := range rulebook {
		if rule.ID == id {
			return rule
		}
	}
	return nil
}
