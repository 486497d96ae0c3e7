package report

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/save"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
)

func writePcapng(out *bufio.Writer, r *Report) error {
	numbers, err := r.renumber()
	if err != nil {
		return err
	}
	findingsAt := map[int][]*analyze.Finding{}
	for _, f := range r.Result.Findings {
		findingsAt[numbers[f.Frame]] = append(findingsAt[numbers[f.Frame]], f)
	}
	stream, number := save.NewStream(out), 0
	err = r.Recording.eachPacket(func(p *capture.Packet) {
		number++
		comments := convert(findingsAt[number], func(f *analyze.Finding) string { return r.packetComment(f, numbers) })
		if number == 1 && r.Outcome.Baseline != nil {
			comments = append(comments, strings.NewReplacer(":\n  ", ": ", "\n  ", "; ", "\n", " ").Replace(r.baseline(manyGone).text()))
		}
		_ = stream.WritePacket(p, comments...) // Close returns the first error.
	})
	return firstError(err, stream.Close())
}

// renumber gives each frame that a finding cites its number in the report, which
// leaves out other traffic. A frame that is not kept gets that of the nearest
// earlier packet, so that no finding is lost.
func (r *Report) renumber() (map[reassembly.Frame]int, error) {
	var cited []reassembly.Frame
	for _, f := range r.Result.Findings {
		for _, place := range placesOf(f) {
			cited = append(cited, place.Frame)
		}
	}
	slices.SortFunc(cited, compareFrames)
	cited = slices.Compact(cited)

	type keptPacket struct {
		frame  reassembly.Frame
		number int
	}
	// The last packet after the previous cited frame, up to and including each one.
	nearest := make([]keptPacket, len(cited))
	count := 0
	err := r.Recording.eachPacket(func(p *capture.Packet) {
		count++
		if i, _ := slices.BinarySearchFunc(cited, p.Frame, compareFrames); i < len(cited) && compareFrames(p.Frame, nearest[i].frame) > 0 {
			nearest[i] = keptPacket{p.Frame, count}
		}
	})
	numbers, number := make(map[reassembly.Frame]int, len(cited)), 1
	for i, frame := range cited {
		number = cmp.Or(nearest[i].number, number)
		numbers[frame] = number
	}
	return numbers, err
}

func (r *Report) packetComment(f *analyze.Finding, numbers map[reassembly.Frame]int) string {
	heading, body, _ := strings.Cut(r.findingText(f, present.Style{}), "\n  ")
	comment := heading + ": " + present.OneLine(body)
	var moved []string
	for _, place := range placesOf(f) {
		phrase := fmt.Sprintf("%s is %d", present.Frame(place.Frame, r.Stats.Files), numbers[place.Frame])
		if numbers[place.Frame] != place.Frame.Number && !slices.Contains(moved, phrase) {
			moved = append(moved, phrase)
		}
	}
	if len(moved) > 0 {
		comment += " (In this file, " + strings.Join(moved, ", ") + ".)"
	}
	return comment
}

// placesOf returns the place of a finding, then those of its evidence.
func placesOf(f *analyze.Finding) []analyze.Place {
	places := []analyze.Place{f.Place}
	for _, evidence := range f.Evidence {
		if evidence.Frame.Number > 0 {
			places = append(places, evidence.Place)
		}
	}
	return places
}

func compareFrames(a, b reassembly.Frame) int { return cmp.Or(a.File-b.File, a.Number-b.Number) }
