! Each rank sums its share of the strips under 4/(1 + x**2), whose area is pi.
program pi
  use mpi_f08
  implicit none
  integer, parameter :: strips = 1000000
  integer :: rank, ranks, i
  double precision :: share, total

  call mpi_init()
  call mpi_comm_rank(mpi_comm_world, rank)
  call mpi_comm_size(mpi_comm_world, ranks)
  share = 0
  do i = rank + 1, strips, ranks
    share = share + 4/(1 + ((i - 0.5d0)/strips)**2)/strips
  end do
  call mpi_reduce(share, total, 1, mpi_double_precision, mpi_sum, 0, mpi_comm_world)
  if (rank == 0) print '(f10.8, a, i0, a)', total, ' on ', ranks, ' ranks'
  call mpi_finalize()
end program pi
