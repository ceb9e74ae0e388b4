"""What the shapes of a model are: members, bodies, hosts, links, supports and fastenings."""
