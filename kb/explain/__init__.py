"""Why a query follows: the premises it rests on, and the steps from them."""
