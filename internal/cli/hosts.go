package cli

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// addHosts takes a list with commas. Names wait for resolveHosts, as the file
// of names may come later, or from the configuration.
func (in *invocation) addHosts(list string) error {
	for text := range strings.SplitSeq(list, ",") {
		text = strings.TrimSpace(text)
		switch address, err := parseHost(text); {
		case err == nil:
			in.input.Hosts = append(in.input.Hosts, address)
		case strings.ContainsFunc(text, unicode.IsLetter):
			in.hostNames = append(in.hostNames, text)
		default:
			return err
		}
	}
	return nil
}

// resolveHosts adds every address of each name to the hosts that are read.
func (in *invocation) resolveHosts() error {
	source := "--host"
	if !in.has("host") {
		source = in.configPath + ": host"
	}
	for _, name := range in.hostNames {
		addresses := in.names.Addresses(name)
		switch {
		case in.names == nil:
			_, err := parseHost(name)
			return fmt.Errorf("%s: %w. A name needs --names FILE", source, err)
		case len(addresses) == 0:
			return fmt.Errorf("%s: %q is neither an IP address nor a name in %s%s", source, name, in.namesPath, readable.DidYouMean(name, in.names.All()))
		}
		in.input.Hosts = append(in.input.Hosts, addresses...)
	}
	return nil
}
