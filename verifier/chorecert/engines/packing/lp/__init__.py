"""The configuration LP of Gilmore and Gomory, solved by column generation in HiGHS."""
