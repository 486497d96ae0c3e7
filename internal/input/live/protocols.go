package live

// EtherTypes.
const (
	etherIPv4          = 0x0800
	etherIPv6          = 0x86dd
	etherVLAN          = 0x8100
	etherServiceVLAN   = 0x88a8
	etherOldQinQ       = 0x9100
	etherOldQinQ2      = 0x9200
	etherPPP           = 0x880b
	etherMPLS          = 0x8847
	etherMPLSMulticast = 0x8848
	etherPPPoE         = 0x8864
	etherBridged       = 0x6558
	etherERSPAN        = 0x88be // types I and II
	etherERSPAN3       = 0x22eb
)

// IP protocol numbers.
const (
	ipHopByHop    = 0
	ipIPv4        = 4
	ipTCP         = 6
	ipUDP         = 17
	ipIPv6        = 41
	ipRouting     = 43
	ipFragment    = 44
	ipGRE         = 47
	ipAH          = 51
	ipDestination = 60
	ipMPLS        = 137
	ipEthernet    = 143
)

// UDP ports of tunnels.
const (
	udpGRE        = 4754
	udpVXLAN      = 4789
	udpGeneve     = 6081
	udpMPLS       = 6635
	udpLinuxVXLAN = 8472
)
